#include "integrator/step.hpp"

#include <algorithm>

namespace shockmix {
namespace {

template <class Real>
void collect_stages(const std::vector<Substep<Real>>& substeps, std::vector<const Stage<Real>*>& stages) {
  for (const Substep<Real>& substep : substeps) {
    for (const Stage<Real>& stage : substep.stages) stages.push_back(&stage);
    collect_stages(substep.instead, stages);
  }
}

}  // namespace

template <class Real> std::vector<const Stage<Real>*> Step<Real>::all_stages() const {
  std::vector<const Stage<Real>*> stages;
  collect_stages(substeps, stages);
  collect_stages(alternate, stages);
  if (diffusion) stages.push_back(&diffusion->stages.front());
  return stages;
}

template <class Real> int Step<Real>::radius() const {
  int most = 0;
  for (const Stage<Real>* stage : all_stages()) most = max(most, stage->op->footprint().radius);
  return most;
}

template <class Real> SolverPlan plan_splitting(const Problem& problem, CellKernelsPtr<Real> kernels,
                                                OperatorPtr<Real> (*make_sweep)(const Problem&, int axis),
                                                OperatorPtr<Real> plane, const RealFluidOperators<Real>& more) {
  Step<Real> step{std::move(kernels), {}};
  std::vector<Substep<Real>> sweeps;
  for (int axis = 0; axis < step.kernels->shape().axes; ++axis) sweeps.emplace_back(make_sweep(problem, axis));
  sweeps[0].stages[0].length = &Clock::dt_x;
  step.substeps = sweeps;
  if (plane) {
    // The kernels for planes cannot redo a cell at first order, so the single sweeps stand behind them.
    Substep<Real> both(std::move(plane));
    both.instead = {sweeps[0], sweeps[1]};
    both.instead_is_fallback = problem.scheme.method == Method::unsplit;
    step.substeps.erase(step.substeps.begin());
    step.substeps.front() = both;
  }
  if (is_staggered(problem)) step.catching_up = {sweeps[0]};
  if (problem.scheme.second_order_splitting && problem.grid.dim == 3) {
    // Any order and its reverse would do. Of z, x, y and y, x, z, one can be fused, and neither ends along x, whose
    // kernel takes no totals.
    std::rotate(step.substeps.begin(), step.substeps.end() - 1, step.substeps.end());
    step.alternate = {sweeps[1], sweeps[0], sweeps[2]};
  }
  using Kind = typename Stage<Real>::Kind;
  for (auto* substeps : {&step.substeps, &step.alternate, &step.catching_up}) {
    if (more.curvature && !substeps->empty())
      substeps->insert(substeps->begin(), Substep<Real>({{more.curvature, 0, 0, 0, 1, Kind::curvature}}));
  }
  if (more.diffusion) step.diffusion = Substep<Real>({{more.diffusion, 0, 1, 1, 1, Kind::pass, &Clock::dt_pass}});
  return plan_solver(problem, step);
}

/// With E for a forward Euler step, the stages are
///
///     q1 = E(q),    q2 = 3/4 q + 1/4 E(q1),    and last    1/3 q + 2/3 E(q2).
template <class Real>
SolverPlan plan_runge_kutta(const Problem& problem, CellKernelsPtr<Real> kernels, OperatorPtr<Real> euler_step) {
  const std::shared_ptr<const Operator<Real>> euler = std::move(euler_step);
  const Substep<Real> all({{euler, 0, 1, 0, 1}, {euler, 1, 2, 1, 0.25}, {euler, 2, 1, 0.5, 2.0 / 3}});
  return plan_solver(problem, Step<Real>{std::move(kernels), {all}, CourantRule::sum});
}

template struct Step<double>;
template struct Step<float>;
template SolverPlan plan_splitting(const Problem&, CellKernelsPtr<double>, OperatorPtr<double> (*)(const Problem&, int),
                                   OperatorPtr<double>, const RealFluidOperators<double>&);
template SolverPlan plan_splitting(const Problem&, CellKernelsPtr<float>, OperatorPtr<float> (*)(const Problem&, int),
                                   OperatorPtr<float>, const RealFluidOperators<float>&);
template SolverPlan plan_runge_kutta(const Problem&, CellKernelsPtr<double>, OperatorPtr<double>);

}  // namespace shockmix
