#pragma once

#include "io/output/sampled_fields.hpp"
#include "thermo/riemann.hpp"

namespace shockmix {

/// Throws InputError if anything but its initial state drives the flow. The message says that `solution` cannot
/// take that into account.
void require_undriven(const Case& setup, const std::string& solution);
/// Does that too if anything diffuses.
void require_euler_flow(const Case& setup, const std::string& solution);

/// Solves a case exactly that varies only in x, and has two states or a shock that runs into an interface.
/// It takes the ends of the grid as far away. Keep the case alive beside it.
class ExactSolution {
 public:
  /// Throws InputError for any other case, and if the data cavitate.
  explicit ExactSolution(const Case& setup);

  Primitive at(double x, double time) const;
  /// Returns the solution at the centres of the cells.
  SampledFields fields(double time) const;

  const RiemannSolution& riemann() const { return *riemann_; }
  /// These tell where and when the Riemann problem starts.
  double origin() const { return origin_; }
  double start() const { return start_; }

 private:
  void follow_shock(const std::vector<double>& breaks, const std::vector<Primitive>& states);

  const Case& setup_;
  std::optional<RiemannSolution> riemann_;
  double origin_ = 0, start_ = 0;
  double shock_speed_ = 0;  // The shock has this speed until `start_`.
  Primitive between_;       // This state lies between that shock and the interface.
};

}  // namespace shockmix
