#pragma once

#include "commands/bench/check.hpp"
#include "run/simulation.hpp"

namespace shockmix {

/// Checks that a flow conserves mass and energy. The flux through an open side is known only while the cells along it
/// stay as they are, so the checks end when a wave gets there. The simulation must outlive this object.
class Balance {
 public:
  explicit Balance(const Simulation& simulation);

  /// Compares the totals now with those at the start, and keeps the largest errors.
  void update();
  /// Returns no checks if no update() could compare. A Tait liquid has no energy equation, so then only the mass
  /// counts.
  Checks checks(const std::string& prefix) const;

 private:
  struct Side {
    CellBox box;
    std::vector<double> state;
  };
  std::vector<double> state_in(const CellBox& box) const;
  void add_side(int axis, int side);

  const Simulation& simulation_;
  Totals first_;
  double start_;
  std::vector<Side> sides_;
  double mass_gain_ = 0, energy_gain_ = 0;  ///< per unit of time
  double mass_error_ = 0, energy_error_ = 0;
  bool known_ = true, compared_ = false;
};

}  // namespace shockmix
