#pragma once

#include "io/output/sampled_fields.hpp"
#include "thermo/riemann.hpp"

namespace shockmix {

/// The exact solution of a case that varies only in x, and has two states or a shock that runs into an interface.
/// It takes the ends of the grid as far away. Keep the case alive beside it.
class ExactSolution {
 public:
  /// Throws InputError for any other case, and if the data cavitate.
  explicit ExactSolution(const Case& setup);

  Primitive at(double x, double time) const;
  /// Its values at the centres of the cells.
  SampledFields fields(double time) const;

  const RiemannSolution& riemann() const { return *riemann_; }
  /// Where and when the Riemann problem starts.
  double origin() const { return origin_; }
  double start() const { return start_; }

 private:
  void follow_shock(const std::vector<double>& breaks, const std::vector<Primitive>& states);

  const Case& setup_;
  std::optional<RiemannSolution> riemann_;
  double origin_ = 0, start_ = 0;
  double shock_speed_ = 0;  // until `start_`
  Primitive between_;       // the state between that shock and the interface
};

}  // namespace shockmix
