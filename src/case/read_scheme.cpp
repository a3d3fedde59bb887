#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/sections.hpp"
#include "initial/uniformity.hpp"

namespace shockmix {
namespace {

/// What is not given comes from the first pairing that fits what is.
void read_pairing(const Node& root, const Node& scheme, Problem& problem) {
  problem.model = root.word("model", model_words);
  const Words solvers = solver_names();
  const auto fits = [&](const Pairing& pairing) {
    return pairing.model == problem.model &&
           (!scheme.has("method") || pairing.method == scheme["method"].word(method_words)) &&
           (!scheme.has("solver") || pairing.solver == solvers[scheme["solver"].choice(solvers)]);
  };
  const auto found = std::find_if(pairings().begin(), pairings().end(), fits);
  if (found == pairings().end()) {
    Words given = {"model " + root["model"].text()};
    for (const std::string& key : scheme.present({"method", "solver"})) given.push_back(key + ' ' + scheme[key].text());
    scheme.fail(fmt::format("{} do not go together. These do:\n  {}", listed(given, "and"),
                            fmt::join(pairing_lines(), "\n  ")));
  }
  problem.scheme.method = scheme.get("method", word_for(method_words, found->method)).word(method_words);
  problem.scheme.solver = scheme.get("solver", found->solver).text();
}

/// The equations of state that a model can carry; empty if it takes all.
Words carried_by(ModelKind model) {
  switch (model) {
    case ModelKind::volume_fraction: break;
    case ModelKind::mixture_van_der_waals: return {"ideal", "stiffened", "noble-abel", "van-der-waals"};
    case ModelKind::mass_fraction: return {"ideal"};
    case ModelKind::gamma_transport: return {"ideal", "stiffened"};
    case ModelKind::mixture_mie_gruneisen: {
      Words all;
      for (const EosEntry& entry : eos_catalogue) all.emplace_back(entry.name);
      all.erase(std::find(all.begin(), all.end(), "tait"));  // it has no energy to carry
      return all;
    }
  }
  return {};
}

void check_materials(const Node& root, const Case& result) {
  const ModelKind model = result.problem.model;
  const Words carried = carried_by(model);
  for (const std::string& name : result.materials) {
    const Node material = root["materials"][name];
    if (!carried.empty() && !contains(carried, material["eos"].text())) {
      material["eos"].must_be(
          fmt::format("{} in the model {} (volume-fraction takes any)", listed(carried), word_for(model_words, model)));
    }
    if (model == ModelKind::mass_fraction && !material.has("cv"))
      material.fail("the model mass-fraction needs a cv for every material");
  }
}

/// An option whose default suits every scheme, and whose other values need something.
template <class T> T option(const Node& scheme, const std::string& key, const WordTable<T>& words, bool possible,
                            const std::string& needs) {
  const T value = scheme.word(key, words);
  if (value != words[0].second && !possible) scheme[key].fail(fmt::format("{} needs {}", scheme[key].text(), needs));
  return value;
}

void read_options(const Node& node, Problem& problem) {
  Scheme& scheme = problem.scheme;
  const bool main_scheme = problem.model == ModelKind::volume_fraction && scheme.method == Method::split;
  const bool plane = problem.grid.dim == 2 && problem.grid.geometry == Geometry::cartesian;
  scheme.slip_fix = option(node, "slip_fix", slip_fix_words, problem.model == ModelKind::mixture_van_der_waals && plane,
                           "the model mixture-van-der-waals on a 2D cartesian grid");
  scheme.sharpen = option<bool>(node, "sharpen", {{"none", false}, {"thinc", true}}, main_scheme,
                                "the model volume-fraction with the method split");
  scheme.single = option<bool>(node, "precision", {{"double", false}, {"single", true}},
                               main_scheme && takes_fast_path(problem.materials) && !scheme.sharpen,
                               "the model volume-fraction with the method split, no sharpening, and one or two ideal, "
                               "stiffened, noble-abel or tait materials");
  const bool conservative = option<bool>(node, "form", {{"quasi-conservative", false}, {"conservative", true}},
                                         problem.model == ModelKind::gamma_transport, "the model gamma-transport");
  if (conservative) problem.materials.mixing = Mixing::gamma_conservative;
  if (problem.model == ModelKind::mass_fraction) problem.materials.mixing = Mixing::mass_fraction;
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
  if (scheme.method == Method::unsplit && result.problem.grid.dim != 2)
    node["method"].must_be("split, as unsplit is for 2D grids");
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
