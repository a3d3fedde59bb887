// Turns a case's regions into the state of each cell.
#pragma once

#include <map>

#include "initial/layers.hpp"
#include "shockmix/mesh/grid.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {

class HydrostaticColumns;

/// Every method throws InputError for a state that its material cannot have. Keep the regions alive beside it.
class Painter {
 public:
  /// Without gravity, a hydrostatic region keeps the pressure that it names.
  Painter(const Grid& grid, const Materials& materials, const std::vector<Region>& regions, const Point& gravity = {});

  /// A cell that a shape cuts gets the volume average of its parts, at one pressure and velocity.
  std::vector<Primitive> paint(const CellBox& cells) const;
  /// Returns the state that one cell would have if its hydrostatic regions had this pressure.
  Primitive paint_cell(const Int3& cell, double hydrostatic) const;

  /// Returns the state at a point, after the first `count` regions.
  Primitive state_at(const Point& x, std::size_t count) const;

  struct ShockStates {
    Primitive ahead, behind;
    Point normal;
    double speed;  ///< The front moves over the grid at this speed, along its normal.
  };
  /// Returns the states on both sides of a shock's front, for a point inside its region.
  ShockStates shock_at(std::size_t region, const Point& x) const;

 private:
  /// Returns the layers that matter in a box, among the first `count` regions.
  const Layers& layers_near(const Bounds& box, std::size_t count) const;
  Primitive state_among(const Layers& layers, const Point& x) const;
  void paint_part(const CellBox& part, const Layers& layers, const CellBox& whole,
                  std::vector<Primitive>& result) const;
  /// Says whether a region that covers a box has one state throughout it.
  bool is_uniform_in(std::size_t region, const Bounds& box) const;
  Primitive average(const Bounds& box, const Layers& layers, int halvings, std::optional<double> hydrostatic) const;
  Primitive cover_with(const Primitive& below, std::size_t region, const Bounds& box, double covered,
                       std::optional<double> hydrostatic) const;

  struct SolvedShock {
    Primitive ahead;
    Shocked front;
  };

  Grid grid_;
  Materials materials_;
  const std::vector<Region>& regions_;
  std::vector<std::optional<Primitive>> uniform_;
  std::shared_ptr<HydrostaticColumns> columns_;  // This is null unless a region is hydrostatic.
  mutable std::map<std::size_t, std::shared_ptr<LayerTree>>
      trees_;  // There is one for all the regions, and one below each shock.
  // The last solution is kept, as most cells behind a front have the same state ahead.
  mutable std::vector<std::optional<SolvedShock>> last_shock_;
};

}  // namespace shockmix
