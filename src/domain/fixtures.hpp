// A domain's fixtures are its obstacles and its sources. They change the state in place, before and after the stages
// of a step. Refinement keeps their cells on the finest level, and those are never skipped.
#pragma once

#include "domain/solid_cells.hpp"
#include "domain/volume_sources.hpp"

namespace shockmix {

/// All the ranks must call each method that is not const.
template <class Real> class Fixtures {
 public:
  /// Keep the domain alive beside this.
  explicit Fixtures(Domain<Real>& domain) : domain_(domain) {}

  /// Call this first. A step reads cells as far as `reach` along each axis. Throws InputError.
  void set_up(int reach, const Primitive& ambient);
  bool is_empty() const { return !solids_ && !sources_; }
  /// Gives the solid ones among some cells the ambient state.
  void paint_solids(int level, const CellBox& box, std::vector<Primitive>& cells) const;

  /// Says whether they read or write a cell of a box of some level, or one just beside it.
  bool are_near(int level, const CellBox& box) const;
  /// Says whether a tile has a cell that is solid, or that they change.
  bool lie_in(const Tile& tile) const;
  /// Returns the parts of some boxes that hold fluid.
  std::vector<Tile> fluid_in(const std::vector<Tile>& boxes) const;

  /// Call this whenever the domain has taken other blocks. Throws std::runtime_error if they are too coarse.
  void blocks_changed();
  /// Call this when the state has been written anew.
  void restore_solids();
  void before(const QueuedStep& step);
  void after(const QueuedStep& step);
  /// Returns the mass that the fluid has gained from the obstacles since the last call. Call it after a fence.
  double take_leak() { return solids_ ? solids_->take_leak() : 0; }

 private:
  CellBox finest(int level, const CellBox& box) const;

  Domain<Real>& domain_;
  std::optional<SolidCells<Real>> solids_;
  std::optional<VolumeSources<Real>> sources_;
  Primitive ambient_;
  CellSet in_use_;
};

}  // namespace shockmix
