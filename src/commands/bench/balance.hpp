#pragma once

#include "commands/bench/check.hpp"
#include "run/simulation.hpp"

namespace shockmix {

/// Holds a flow to the conservation of mass and energy. What crosses an open side is known for as long as the cells
/// along it stay as they are, so the balance ends when a wave gets there. Keep the simulation alive beside it.
class Balance {
 public:
  explicit Balance(const Simulation& simulation);

  /// Compares the totals now with those at the start, and keeps the worst.
  void update();
  /// Nothing if no update could tell. A Tait liquid has no energy equation, so there only the mass counts.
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
  double mass_gain_ = 0, energy_gain_ = 0;  // in unit time
  double mass_error_ = 0, energy_error_ = 0;
  bool known_ = true, compared_ = false;
};

}  // namespace shockmix
