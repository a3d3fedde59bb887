#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/sections.hpp"
#include "initial/uniformity.hpp"

namespace shockmix {
namespace {

/// What is not given comes from the first pairing that fits what is.
void read_pairing(const Node& root, const Node& scheme, Problem& problem) {
  const Words models = model_names(), solvers = solver_names();
  problem.model = models[root.get("model", models[0]).choice(models)];
  const std::vector<Pairing> all = pairings();
  const auto fits = [&](const Pairing& pairing) {
    return pairing.variant->model->name == problem.model &&
           (!scheme.has("method") || pairing.variant->method == scheme["method"].word(method_words)) &&
           (!scheme.has("solver") || pairing.solver == solvers[scheme["solver"].choice(solvers)]);
  };
  const auto found = std::find_if(all.begin(), all.end(), fits);
  if (found == all.end()) {
    Words given = {"model " + root["model"].text()};
    for (const std::string& key : scheme.present({"method", "solver"})) given.push_back(key + ' ' + scheme[key].text());
    scheme.fail(fmt::format("{} do not go together. These do:\n  {}", listed(given, "and"),
                            fmt::join(pairing_lines(), "\n  ")));
  }
  problem.scheme.method = scheme.get("method", word_for(method_words, found->variant->method)).word(method_words);
  problem.scheme.solver = scheme.get("solver", found->solver).text();
}

void check_materials(const Node& root, const Case& result) {
  const ModelEntry& model = model_entry(result.problem.model);
  for (const std::string& name : result.materials) {
    const Node material = root["materials"][name];
    if (!contains(model.equations_of_state, material["eos"].text())) {
      material["eos"].must_be(
          fmt::format("{} in the model {} (volume-fraction takes any)", listed(model.equations_of_state), model.name));
    }
    if (model.mixing == Mixing::mass_fraction && !material.has("cv"))
      material.fail(fmt::format("the model {} needs a cv for every material", model.name));
  }
}

/// check_variant() sees later whether these go together.
void read_options(const Node& node, Problem& problem) {
  Scheme& scheme = problem.scheme;
  scheme.slip_fix = node.word("slip_fix", slip_fix_words);
  scheme.sharpen = node.word<bool>("sharpen", {{"none", false}, {"thinc", true}});
  scheme.single = node.word<bool>("precision", {{"double", false}, {"single", true}});
  const bool conservative = node.word<bool>("form", {{"quasi-conservative", false}, {"conservative", true}});
  problem.materials.mixing = conservative ? Mixing::gamma_conservative : model_entry(problem.model).mixing;
  scheme.skip_quiet = node.get_json("skip_quiet", "true").flag();
  if (node.has("min_pressure") && !node["min_pressure"].is_none()) scheme.min_pressure = node["min_pressure"].number();
}

}  // namespace

void read_scheme(const Node& root, Case& result) {
  const Node node = root.section("scheme");
  Scheme& scheme = result.problem.scheme;
  node.keys(
      {"method", "solver", "limiter", "cfl", "sharpen", "slip_fix", "form", "precision", "skip_quiet", "min_pressure"});
  read_pairing(root, node, result.problem);

  check_materials(root, result);
  scheme.limiter = node.word("limiter", limiter_words);
  scheme.cfl = node.get("cfl", scheme.method == Method::runge_kutta ? 0.45 : 0.9).number();
  if (!(scheme.cfl > 0 && scheme.cfl <= 1)) node["cfl"].must_be("greater than 0 and at most 1");
  read_options(node, result.problem);
}

void check_slip_fix(const Node& root, const Case& result) {
  const Problem& problem = result.problem;
  if (problem.scheme.slip_fix != SlipFix::tangential) return;
  const Node fix = root["scheme"]["slip_fix"];
  if (problem.boundaries[1][0] == Boundary::wall || problem.boundaries[1][1] == Boundary::wall)
    fix.fail("tangential is for flows that do not vary in y, so the y sides cannot be walls");
  require_uniform_in_y(Painter(problem.grid, problem.materials, result.initial), problem.grid, 100, fix.where());
}

}  // namespace shockmix
