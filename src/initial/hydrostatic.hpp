// Finds the pressure at which the hydrostatic regions of a case are at rest under gravity.
#pragma once

#include <map>
#include <set>

#include "initial/painter.hpp"

namespace shockmix {

/// A column is a line of cells along gravity. Its pressure is summed downward from the first cell that a hydrostatic
/// region reaches, over the weight of the case's first region and its hydrostatic ones. Other regions have no part in
/// it, so a bubble does not disturb the pressure below it. A column is summed whole when it is first needed, so its
/// pressures do not depend on which cells are asked for.
class HydrostaticColumns {
 public:
  /// Gravity must lie along one axis.
  HydrostaticColumns(const Grid& grid, const Materials& materials, const std::vector<Region>& regions,
                     const Point& gravity);
  HydrostaticColumns(const HydrostaticColumns&) = delete;
  HydrostaticColumns& operator=(const HydrostaticColumns&) = delete;

  /// Both return nothing above the hydrostatic regions. They throw InputError for a state that is not admissible.
  std::optional<double> in_cell(const Int3& cell);
  std::optional<double> at(const Point& x);

 private:
  /// These are the pressures at a column's faces, from the bottom up, as far as the hydrostatic regions reach.
  using Faces = std::vector<double>;

  /// Returns the pressure in a cell's column, at a height that counts in cells from the bottom.
  std::optional<double> in_column(Int3 cell, double height);
  /// A cell weighs this much for each unit of density and area.
  double g_h(const Int3& cell) const { return g_ * grid_.width(axis_, cell[axis_]); }
  Faces sum_column(Int3 cell) const;
  std::optional<double> named_pressure(const Int3& cell) const;
  double density_under(const Int3& cell, double pressure_on_top, double guess) const;

  Grid grid_;
  Materials materials_;
  std::vector<Region> weighed_;
  Painter painter_;  // It paints only the regions that are weighed.
  int axis_;
  bool upward_;  // The axis points against gravity.
  double g_;
  std::set<Faces> distinct_;
  std::map<Index, const Faces*> columns_;
};

}  // namespace shockmix
