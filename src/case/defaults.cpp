// What a case leaves to `auto`, and the sides of a radial grid that it does not name, are chosen from its initial
// state.
#include <nlohmann/json.hpp>

#include "case/sections.hpp"
#include "initial/survey.hpp"
#include "solver/guards.hpp"

namespace shockmix {
namespace {

/// The wave limiter is sound below the first of these, and stripes grow behind shocks above the second.
constexpr double violence_for_safeguards = 10, violence_for_shock_fix = 2;

class SchemeChooser {
 public:
  SchemeChooser(const Node& node, Case& result) : node_(node), result_(result), scheme_(result.problem.scheme) {}

  /// A case that names its model gets the paper's scheme. So does one that turns off the relaxation that it needs.
  void choose(const Survey& found) {
    const bool needs_relaxation = found.gas_meets_condensed || found.has_real_mixture;
    const bool as_paper = result_.names_model || (needs_relaxation && !is_open("relaxation") && !scheme_.relaxes);
    const Features used = features_of(result_.problem);
    take("splitting", scheme_.second_order_splitting, !result_.names_model, splitting_words);
    take("relaxation", scheme_.relaxes, needs_relaxation && !as_paper, relaxation_words);
    take("sharpen", scheme_.sharpen,
         found.gas_meets_condensed && !found.has_real_mixture && !result_.names_model &&
             scheme_.limiter != Limiter::first_order,
         sharpen_words);
    const bool has_interface = found.has_pure_gas && found.gas_meets_condensed;
    take("wave_speeds", scheme_.wood, found.has_real_mixture && scheme_.relaxes && !has_interface, wave_speed_words);
    const bool is_hard =
        found.violence > violence_for_safeguards || used.has(Feature::curved_eos) || used.has(Feature::pressure_floor);
    take("safeguards", scheme_.safeguards, scheme_.relaxes || (is_hard && !as_paper), switch_words);
    take("shock_fix", scheme_.shock_fix,
         found.bulk_violence > violence_for_shock_fix && result_.problem.grid.dim > 1 && !result_.names_model,
         switch_words);
  }

 private:
  bool is_open(const std::string& key) const { return contains(result_.chosen, "scheme." + key); }

  /// Only what goes with the rest of the case is switched on.
  void take(const std::string& key, bool& option, bool wanted, const WordTable<bool>& words) {
    if (!is_open(key)) return;
    if (wanted && !option) {
      option = true;
      option = variant_for(result_.problem) != nullptr;
    }
    node_[key].replace(word_for(words, option));
  }

  Node node_;
  Case& result_;
  Scheme& scheme_;
};

Json side_json(const Problem& problem, int axis, int side, Json given) {
  const Boundary kind = problem.boundaries[axis][side];
  const Wall& wall = problem.transport.walls[axis][side];
  if (kind == Boundary::inflow || wall.no_slip || wall.temperature > 0) return given;
  if (kind != Boundary::open && !problem.patches[axis][side].empty()) return given;
  if (kind != Boundary::open) return word_for(boundary_words, kind);
  if (!given.is_object()) given = {{"kind", "open"}};
  const std::optional<Point>& center = problem.centers[axis][side];
  given["center"] = center ? Json(std::vector<double>(center->at, center->at + problem.grid.dim)) : Json("none");
  return given;
}

/// A side through the centre is a plane of symmetry.
void choose_radial_sides(const Node& boundaries, int axis, const Survey& found, Case& result) {
  Problem& problem = result.problem;
  const Grid& grid = problem.grid;
  const bool unnamed = contains(result.chosen, std::string("boundaries.") + axis_names[axis]);
  const std::optional<Point> center = found.has_shock_region ? std::nullopt : grid.dim == 1 ? Point{} : found.center;
  const Node node = boundaries[axis_names[axis]];
  Json sides = Json::array();
  bool changes = false;
  for (int side = 0; side < 2; ++side) {
    const Node given = both_sides(node)[side];
    Boundary& kind = problem.boundaries[axis][side];
    const double inside = !center     ? 1
                          : side == 0 ? (*center)[axis] - grid.lower[axis]
                                      : grid.upper[axis] - (*center)[axis];
    if (unnamed && kind == Boundary::outflow && !found.has_shock_region &&
        (found.is_still[axis][side] || inside == 0)) {
      kind = inside == 0 ? Boundary::wall : Boundary::open;
      changes = true;
    }
    if (kind == Boundary::open && !(given.is_object() && given.has("center"))) {
      if (inside > 0 && !problem.waves[axis][side]) problem.centers[axis][side] = center;
      changes = true;
    }
    sides.push_back(side_json(problem, axis, side, given.json()));
  }
  if (changes) node.replace(sides);
}

}  // namespace

void choose_defaults(const Node& root, Case& result) {
  const Problem& problem = result.problem;
  const bool radial = problem.grid.geometry != Geometry::cartesian;
  const bool needs_survey = radial || (!result.chosen.empty() && !result.names_model);
  if (needs_survey) result.survey = survey(problem, result.initial, inflow_samples(problem));
  const Survey found = result.survey.value_or(Survey());
  for (int axis = 0; radial && axis < problem.grid.dim; ++axis)
    choose_radial_sides(root["boundaries"], axis, found, result);
  SchemeChooser(root["scheme"], result).choose(found);
  // Shock regions, stored flows and exact solutions follow the model's guards.
  if (problem.scheme.safeguards) result.problem.materials.guards = guards_for(problem);
  result.problem.materials.guards.relaxes = problem.scheme.relaxes;
}

}  // namespace shockmix
