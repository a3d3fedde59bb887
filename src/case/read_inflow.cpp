// Reads the `state` of an inflow side, whose numbers may be formulas in the coordinates and the time.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/sections.hpp"
#include "support/error.hpp"
#include "support/json_leaves.hpp"

namespace shockmix {
namespace {

class FormulaInflow : public InflowState {
 public:
  FormulaInflow(MaterialFill fill, int dim, bool timed, std::string where)
      : fill_(std::move(fill)), dim_(dim), timed_(timed), where_(std::move(where)) {}

  Primitive at(const Materials& materials, const Point& x, double t) const override {
    Vec<double, 4> variables = resized<4>(x);
    variables[dim_] = t;
    try {
      return fill_.evaluate(materials, variables.at);
    } catch (const std::invalid_argument& error) {
      throw InputError(fmt::format("{}: at {} and t = {:.9g}, {}", where_, position_text(x, dim_), t, error.what()));
    }
  }

  bool depends_on_time() const override { return timed_; }

  std::optional<InflowPrograms> programs() const override {
    if (fill_.temperature || fill_.energy) return {};
    const Vec<std::optional<Formula>, 5> formulas = {fill_.density, fill_.pressure, fill_.velocity[0],
                                                     fill_.velocity[1], fill_.velocity[2]};
    InflowPrograms all{fill_.material, {}};
    for (int k = 0; k < formulas.size; ++k) {
      const std::optional<Formula>& formula = formulas[k];
      if (!formula) continue;
      const std::optional<std::vector<Instruction>> program = formula->program();
      if (!program) return {};
      all.formulas[k] = *program;
    }
    return all;
  }

 private:
  MaterialFill fill_;
  int dim_;
  bool timed_;
  std::string where_;
};

bool formulas_mention(const Node& state, const std::string& name) {
  JsonLeaves leaves;
  add_leaves(state.json(), "", leaves);
  for (const auto& [path, value] : leaves) {
    if (path != "material" && value.is_string() && contains(Formula::tokens(value.get<std::string>()), name))
      return true;
  }
  return false;
}

}  // namespace

std::shared_ptr<const InflowState> read_inflow(const Node& state, const Case& result) {
  const int dim = result.problem.grid.dim;
  const bool timed = formulas_mention(state.keys(state_keys), "t");
  if (timed && state.is_parameter("t"))
    state.fail("t could be the time or the parameter t here; give the parameter another name");
  return std::make_shared<FormulaInflow>(read_material_fill(state, result, concat(coordinate_names(dim), Words{"t"})),
                                         dim, timed, state.where());
}

std::vector<Primitive> inflow_samples(const Problem& problem) {
  const Grid& grid = problem.grid;
  std::vector<Primitive> samples;
  for (int axis = 0; axis < grid.dim; ++axis) {
    const CellBox places{{}, make_vec<3>([&](int other) { return other == axis ? 1 : min(grid.cells[other], 100); })};
    for (int side = 0; side < 2; ++side) {
      if (!problem.inflows[axis][side]) continue;
      for_each_cell(places, [&](const Int3& place) {
        Point x = grid.center(
            make_vec<3>([&](int k) { return int(place[k] * Index(grid.cells[k] - 1) / max(places.count[k] - 1, 1)); }));
        x[axis] = side == 0 ? grid.lower[axis] : grid.upper[axis];
        samples.push_back(problem.inflows[axis][side]->at(problem.materials, x, 0));
      });
    }
  }
  return samples;
}

void check_inflows(const Node& boundaries, const Problem& problem) {
  if (problem.scheme.slip_fix != SlipFix::tangential) return;
  for (int axis = 0; axis < problem.grid.dim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      if (!problem.inflows[axis][side]) continue;
      const Node state = both_sides(boundaries[axis_names[axis]])[side]["state"];
      if (axis == 1 || formulas_mention(state, "y"))
        state.fail(
            "scheme.slip_fix tangential is for flows that do not vary in y, so a state must be on an x side and must "
            "not use y");
    }
  }
}

}  // namespace shockmix
