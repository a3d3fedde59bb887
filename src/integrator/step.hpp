// A time step is a list of substeps, and a substep is a list of stages. Each stage applies one operator.
#pragma once

#include "integrator/operator.hpp"
#include "shockmix/core/clock.hpp"
#include "solver/plan.hpp"

namespace shockmix {

/// A stage writes the copy to = state + weight (update of the copy `from` - state). Copy 0 is the state at the start of
/// the substep, which only a stage that cannot fail may write.
template <class Real> struct Stage {
  std::shared_ptr<const Operator<Real>> op;
  int from = 0, to = 1;
  double time_share = 0.5;  ///< its boundaries hold at t + time_share dt
  double weight = 1;
  /// A pass takes only its share of the step. A stage of the curvature writes that field, and no copy.
  enum class Kind { update, pass, curvature } kind = Kind::update;
  using Length = double Clock::*;
  Length length = &Clock::dt;  ///< of its step. A kernel that fuses x with y has Clock::dt_x for the first.
};

/// A substep takes the state through the whole of dt, and its last stage's copy then becomes the state. It is what
/// the Integrator takes again, or in two halves, if it leaves an inadmissible cell.
template <class Real> struct Substep {
  std::vector<Stage<Real>> stages;
  /// If there are any of these, the Integrator turns to them when this substep fails.
  std::vector<Substep> instead;
  bool instead_is_fallback = false;  ///< they give another result, so that the run counts a fallback

  explicit Substep(std::vector<Stage<Real>> its_stages) : stages(std::move(its_stages)) {}
  /// This substep has the one stage that applies an operator.
  explicit Substep(std::shared_ptr<const Operator<Real>> op) : stages{{std::move(op)}} {}
};

template <class Real> struct Step {
  std::shared_ptr<const CellKernels<Real>> kernels;
  std::vector<Substep<Real>> substeps;
  CourantRule courant_rule = CourantRule::largest;
  std::vector<Substep<Real>> alternate{};    ///< if there are any, every second step takes these instead
  std::vector<Substep<Real>> catching_up{};  ///< with staggered sweeps, all that the one along x takes
  std::optional<Substep<Real>> diffusion{};  ///< it ends the step, as often as the clock has passes

  const std::vector<Substep<Real>>& substeps_of(Index step) const {
    return alternate.empty() || step % 2 == 0 ? substeps : alternate;
  }

  /// Returns every stage that the step may take.
  std::vector<const Stage<Real>*> all_stages() const;
  /// Returns the largest radius of their footprints.
  int radius() const;
};

/// Returns the plan of a solver that takes this step, after the shock fix if the problem has it.
template <class Real> SolverPlan plan_solver(const Problem& problem, Step<Real> step);

// These are the steps of the methods.

template <class Real> using OperatorPtr = std::unique_ptr<const Operator<Real>>;
template <class Real> using CellKernelsPtr = std::unique_ptr<const CellKernels<Real>>;

/// Each of these is null unless the problem needs it. If `diffusion` gets no field to write, it only takes diagnostics.
template <class Real> struct RealFluidOperators { std::shared_ptr<const Operator<Real>> curvature, diffusion; };

/// Splitting takes a sweep along each axis. `plane`, which may be null, takes x and y at once in their place.
template <class Real> SolverPlan plan_splitting(const Problem& problem, CellKernelsPtr<Real> kernels,
                                                OperatorPtr<Real> (*make_sweep)(const Problem&, int axis),
                                                OperatorPtr<Real> plane, const RealFluidOperators<Real>& more = {});

/// This is the three-stage, third-order, strong-stability-preserving method of Shu and Osher (1988).
template <class Real>
SolverPlan plan_runge_kutta(const Problem& problem, CellKernelsPtr<Real> kernels, OperatorPtr<Real> euler_step);

}  // namespace shockmix
