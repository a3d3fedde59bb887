// Reads the states and the signals that drive a flow, whose numbers may be formulas in the coordinates and the time.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/sections.hpp"
#include "solver/side_states.hpp"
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

void refuse_parameter_t(const Node& node) {
  if (formulas_mention(node, "t") && node.is_parameter("t"))
    node.fail("t could be the time or the parameter t here; give the parameter another name");
}

}  // namespace

bool formulas_mention(const Node& node, const std::string& name) {
  JsonLeaves leaves;
  add_leaves(node.json(), "", leaves);
  for (const auto& [path, value] : leaves) {
    const bool is_formula =
        value.is_string() && path != "material" && !ends_with(path, "file") && !ends_with(path, "column");
    if (is_formula && contains(Formula::tokens(value.get<std::string>()), name)) return true;
  }
  return false;
}

std::shared_ptr<const InflowState> read_inflow(const Node& state, const Case& result) {
  const int dim = result.problem.grid.dim;
  refuse_parameter_t(state.keys(state_keys));
  const MaterialFill fill = read_material_fill(state, result, concat(coordinate_names(dim), Words{"t"}));
  bool timed = false;
  for (const std::optional<Formula>& formula : {fill.density,
                                                fill.pressure,
                                                fill.temperature,
                                                fill.energy,
                                                {fill.velocity[0]},
                                                {fill.velocity[1]},
                                                {fill.velocity[2]}})
    timed = timed || (formula && formula->uses(dim));
  return std::make_shared<FormulaInflow>(fill, dim, timed, state.where());
}

Signal read_signal(const Node& node, int dim) {
  refuse_parameter_t(node);
  const Formula formula = read_formula_or_table(node, concat(coordinate_names(dim), Words{"t"}));
  Signal signal{program_for(node, formula), false, node.where()};
  for (int axis = 0; axis < dim; ++axis) signal.varies_in_space = signal.varies_in_space || formula.uses(axis);
  return signal;
}

std::vector<Instruction> program_for(const Node& node, const Formula& formula) {
  const std::optional<std::vector<Instruction>> program = formula.program();
  if (!program)
    node.fail(fmt::format("kernels work this formula out, so it may hold no noise, and at most {} open brackets",
                          most_stacked - 1));
  return *program;
}

std::vector<Primitive> inflow_samples(const Problem& problem) {
  std::vector<Primitive> samples;
  for (const SideCells& part : all_side_parts(problem)) {
    const auto state = part_of(problem, part).state;
    if (!state) continue;
    const CellBox places{{}, make_vec<3>([&](int axis) { return min(part.cells.count[axis], 100); })};
    for_each_cell(places, [&](const Int3& place) {
      const Int3 cell = part.cells.first + make_vec<3>([&](int k) {
                          return int(place[k] * Index(part.cells.count[k] - 1) / max(places.count[k] - 1, 1));
                        });
      if (patch_at(problem, part, cell) == part.patch)
        samples.push_back(state->at(problem.materials, face_center(problem, part, cell), 0));
    });
  }
  return samples;
}

}  // namespace shockmix
