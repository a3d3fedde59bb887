#include "domain/driven_inflow.hpp"

#include "domain/transfer.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

/// This gives the state of MaterialFill::evaluate(). Where it finds none, that function names the cause.
struct EvaluateInflow {
  Span<DrivenInflow::Face> faces;
  Span<DrivenInflow::Side> sides;
  const Instruction* instructions;
  int dim;
  Instant t;
  Point frame_velocity;
  Span<Primitive> states;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    if (t.is_halted()) return;
    const DrivenInflow::Side& side = sides[faces[n].side];
    Vec<double, 4> variables = resized<4>(faces[n].x);
    variables[dim] = t.time();
    const auto formula = [&](int k) {
      return evaluate(instructions + side.starts[k], instructions + side.starts[k + 1], variables.at);
    };
    const auto is_given = [&](int k) { return side.starts[k + 1] > side.starts[k]; };

    double rho = formula(0), p = formula(1);
    bool agrees = true;
    if (const Tait* liquid = side.eos.as<Tait>()) {
      const double on_curve = is_given(1) ? liquid->density(p) : rho;
      agrees = !is_given(0) || abs(rho - on_curve) <= Tait::density_tolerance * on_curve;
      if (!is_given(1)) p = liquid->pressure(rho);
      rho = on_curve;
    }
    Primitive state;
    state.fraction[side.material] = 1;
    state.mass[side.material] = rho;
    state.velocity = Point{formula(2), formula(3), formula(4)} - frame_velocity;
    state.pressure = p;
    states[faces[n].state] = state;

    const bool is_sound = agrees && rho > 0 && rho < side.max_density &&
                          is_positive(side.eos.reference(rho).bulk_modulus(rho, p) / rho) &&
                          rho * dot(state.velocity, state.velocity) < infinity;
    if (t.clock && !is_sound) t.stage.fail();
  }
};

DrivenInflow::DrivenInflow(const InflowCells& cells) : dim_(cells.problem().grid.dim) {
  const Problem& problem = cells.problem();
  std::vector<Instruction> instructions;
  std::vector<Side> sides;
  std::map<const InflowState*, int> numbers;
  for (const SideCells& part : all_side_parts(problem)) {
    const auto given = part_of(problem, part).state;
    const std::optional<InflowPrograms> programs = given && given->depends_on_time() ? given->programs() : std::nullopt;
    if (!programs) continue;
    numbers[given.get()] = int(sides.size());
    const Eos& eos = problem.materials.eos[programs->material];
    sides.push_back({programs->material, eos, eos.max_density(), {int(instructions.size())}});
    for (int k = 0; k < programs->formulas.size; ++k) {
      instructions.insert(instructions.end(), programs->formulas[k].begin(), programs->formulas[k].end());
      sides.back().starts[k + 1] = int(instructions.size());
    }
  }
  std::vector<Face> faces;
  Index state = 0;
  for (const SideCells& box : cells.boxes()) {
    const auto number = numbers.find(part_of(problem, box).state.get());
    for (Index n = 0; number != numbers.end() && n < box.cells.size(); ++n)
      faces.push_back({face_center(problem, box, box.cells.cell(n)), number->second, state + n});
    state += box.cells.size();
  }
  instructions_ = to_device(instructions);
  sides_ = to_device(sides);
  faces_ = to_device(faces);
}

void DrivenInflow::evaluate(const Instant& t, const Point& frame_velocity, const Span<Primitive>& states) const {
  launch_range("shockmix::evaluate_inflow", Index(faces_.size()),
               EvaluateInflow{span_of(faces_), span_of(sides_), instructions_.data(), dim_, t, frame_velocity, states});
}

struct EvaluateWaves {
  Span<SignalPoint> points;
  Instant t;
  Span<double> values;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    if (points[n].signal && !t.is_halted()) values[n] = points[n].at(t.time());
  }
};

SideWaves::SideWaves(const InflowCells& cells, const Signals& signals) {
  std::vector<SignalPoint> points;
  bool has_wave = false;
  for (const SideCells& box : cells.boxes()) {
    const auto wave = part_of(cells.problem(), box).wave;
    has_wave = has_wave || wave;
    for_each_cell(box.cells, [&](const Int3& cell) {
      points.push_back(wave ? signals.point(*wave, face_center(cells.problem(), box, cell)) : SignalPoint{});
    });
  }
  if (!has_wave) return;
  points_ = to_device(points);
  values_ = to_device(std::vector<double>(points.size()));
}

void SideWaves::evaluate(const Instant& t) const {
  launch_range("shockmix::evaluate_waves", Index(points_.size()), EvaluateWaves{span_of(points_), t, values()});
}

}  // namespace shockmix
