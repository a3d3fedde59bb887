// This is the one interface between the host's code and the kernels. It names no Kokkos type.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "solver/batch.hpp"
#include "solver/field_access.hpp"
#include "solver/problem.hpp"

namespace shockmix {

/// These count over all the steps so far.
struct Counters {
  double cell_updates = 0;  ///< cells computed
  Index fallbacks = 0;      ///< cell updates and sweeps redone
  Index floored = 0;        ///< cell updates raised to the least pressure
  Index heated = 0;         ///< cell updates given energy as the last resort
  double leaked = 0;        ///< the mass that the fluid has gained from obstacles
};

/// These describe the whole field at one time.
struct Totals {
  Counters counters;
  double max_rate = 0;        ///< the Courant number that a unit of time would have
  double diffusion_rate = 0;  ///< the diffusion number that it would have
  double max_pressure = 0;
  double mass = 0, energy = 0;
  std::vector<double> masses;  ///< of each material; empty unless the model conserves them
  std::vector<double> volumes;
  std::vector<double> volumes_beyond_range;  ///< where each equation of state is continued; empty if none is
  Point momentum{};
};

/// No fallback could make this cell admissible.
struct BadCell : std::runtime_error {
  BadCell(int its_level, const Int3& where, const OutputCell& what)
      : std::runtime_error("inadmissible state"), level(its_level), cell(where), state(what) {}
  int level;
  Int3 cell;
  OutputCell state;
};

/// A regrid needs more memory than there is. The field and its blocks are as they were.
struct OutOfMemory : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// This returns the cells of a box on some level's grid, x running fastest.
using Paint = std::function<std::vector<Primitive>(int level, const CellBox&)>;

/// All the problem's ranks must make it and call each method. They get the same results and exceptions.
class Solver {
 public:
  virtual ~Solver() = default;

  /// Call this first. `paint` is kept, and gives the initial state of the cells along the inflow and open sides.
  /// Obstacles are filled with `ambient`. Throws InputError for an obstacle or a source that does not suit the grid.
  virtual void hold_sides(Paint paint, const Primitive& ambient) = 0;
  /// Says how fast the grid moves through the fixed frame, in which sides and paint give their velocities. With
  /// `boosts`, the field's velocities change to suit.
  virtual void set_frame_velocity(const Point& velocity, bool boosts) = 0;
  /// Paints the field at time 0, on the blocks that it calls for. Throws BadCell.
  virtual Totals start(const Paint& paint) = 0;
  /// Takes at least one step, and appends the totals after each to an empty list. If it throws BadCell, those of the
  /// earlier steps stand, and the field holds the last good state, which may be part of the way through the next.
  virtual void advance(const Batch& batch, std::vector<Totals>& steps) = 0;
  /// With staggered sweeps, this makes up the Clock's lag at time t, in so many sweeps along x. Throws BadCell.
  virtual Totals catch_up(double t, double lag, int sweeps) = 0;
  /// Does that in one sweep, but only to read the field, which end_preview() then puts back. Returns nothing, and
  /// leaves the field as it is, if the sweep would have to be halved.
  virtual std::optional<Totals> preview(double t, double lag) = 0;
  virtual void end_preview() = 0;
  /// Call this before each step of a refined run whose number is a multiple of regrid_interval(). It returns nothing
  /// if the blocks stay as they are. Throws OutOfMemory.
  virtual std::optional<Totals> regrid(double t) = 0;

  /// Makes room for a stored run, in place of start(). The leaves are those of a refined one.
  virtual void restore(const std::vector<Leaf>& leaves) = 0;
  /// Takes up the state that has been written, as that at time t. Throws BadCell.
  virtual Totals resume(double t) = 0;

  /// Beside the field, a run's state holds these numbers for its open sides. They are the same on all the ranks.
  virtual std::vector<double> side_memory() const = 0;
  /// Call this before resume(). Throws std::runtime_error if the numbers do not fit.
  virtual void restore_side_memory(const std::vector<double>& numbers) = 0;

  virtual FieldAccess& field() = 0;
};

std::unique_ptr<Solver> make_solver(const Problem& problem);

}  // namespace shockmix
