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

/// A key that is `auto` is off until choose_defaults() has seen the initial state.
bool read_or_leave(const Node& scheme, const std::string& key, const WordTable<bool>& words, Case& result) {
  const std::size_t choice = scheme.get(key, "auto").choice(concat(Words{"auto"}, words_of(words)));
  if (choice == 0) result.chosen.push_back("scheme." + key);
  return choice > 0 && words[choice - 1].second;
}

/// check_variant() sees later whether these go together.
void read_options(const Node& node, Case& result) {
  Problem& problem = result.problem;
  Scheme& scheme = problem.scheme;
  scheme.slip_fix = node.word("slip_fix", slip_fix_words);
  scheme.second_order_splitting = read_or_leave(node, "splitting", splitting_words, result);
  scheme.sharpen = read_or_leave(node, "sharpen", sharpen_words, result);
  scheme.relaxes = read_or_leave(node, "relaxation", relaxation_words, result);
  scheme.wood = read_or_leave(node, "wave_speeds", wave_speed_words, result);
  scheme.safeguards = read_or_leave(node, "safeguards", switch_words, result);
  scheme.shock_fix = read_or_leave(node, "shock_fix", switch_words, result);
  if (scheme.wood && !scheme.relaxes && !contains(result.chosen, "scheme.relaxation"))
    node["wave_speeds"].fail("wood needs scheme.relaxation pressure");
  scheme.relaxes = scheme.relaxes || scheme.wood;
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
  node.keys({"method", "solver", "order", "splitting", "limiter", "cfl", "sharpen", "relaxation", "wave_speeds",
             "safeguards", "shock_fix", "slip_fix", "form", "precision", "skip_quiet", "min_pressure"});
  result.names_model = root.has("model");
  read_pairing(root, node, result.problem);

  check_materials(root, result);
  const double order = node.get("order", 2).number();
  if (order != 2 && order != 5) node["order"].must_be("2 or 5; first order is scheme.limiter first-order");
  scheme.order = int(order);
  scheme.limiter = node.word("limiter", limiter_words);
  if (scheme.order == 5 && scheme.limiter == Limiter::first_order)
    node["limiter"].fail("first-order cannot be combined with scheme.order 5");
  scheme.cfl = node.get("cfl", scheme.method == Method::runge_kutta ? 0.45 : 0.9).number();
  if (!(scheme.cfl > 0 && scheme.cfl <= 1)) node["cfl"].must_be("greater than 0 and at most 1");
  read_options(node, result);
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
