// The one interface between the host's code and the kernels. It names no Kokkos type.
#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "blocks/block_map.hpp"
#include "solver/meter.hpp"
#include "solver/problem.hpp"

namespace shockmix {

/// What the steps so far have added up to.
struct Counters {
  double cell_updates = 0;  ///< cells computed
  Index fallbacks = 0;      ///< cell updates and sweeps redone
  Index floored = 0;        ///< cell updates raised to the least pressure
};

/// The whole field at one time.
struct Totals : Counters {
  double max_rate = 0;  ///< the Courant number that a unit of time would have
  double max_pressure = 0;
  double mass = 0, energy = 0;
  std::vector<double> masses;  ///< of each material; empty unless the model conserves them
  std::vector<double> volumes;
  Point momentum{};
};

/// A cell that no fallback could make admissible.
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

/// The cells of a box on some level's grid, x running fastest.
using Paint = std::function<std::vector<Primitive>(int level, const CellBox&)>;

/// All the problem's ranks must make it and call each method, here and in its meters, unless that is said to be local.
/// They get the same results and exceptions.
class Solver {
 public:
  virtual ~Solver() = default;

  /// Paints the field, on the blocks that it calls for. `paint` is kept, for inflow sides. Throws BadCell.
  virtual Totals start(Paint paint) = 0;
  /// Throws BadCell; the field then holds the last good state, which may be part of the way through the step.
  virtual Totals advance(double dt) = 0;
  /// Call before each step of a refined run whose number is a multiple of regrid_interval(). Throws OutOfMemory.
  virtual Totals regrid() = 0;

  /// Local. The map stays as it is for as long as it is held.
  virtual std::shared_ptr<const BlockMap> blocks() const = 0;

  /// Cells of any level, resampled from the blocks. Each rank gets the box that it asks for, which may be empty.
  virtual std::vector<OutputCell> read(int level, const CellBox& box) const = 0;
  /// Cells of the finest level, each with the state of the cell that holds it. All ranks give the same list.
  virtual std::vector<OutputCell> read(const std::vector<Int3>& cells) const = 0;
  /// Lets read_block() reach one cell beyond a block, until the field changes.
  virtual void fill_ghosts() const = 0;
  /// Keep the stepper alive beside it.
  virtual std::unique_ptr<Meter> make_meter() const = 0;

  /// These are local, for one of this rank's blocks. A box counts in the cells of the block's level, over the whole
  /// grid, and x runs fastest. The raw state, for checkpoints, is variables() numbers for each cell.
  virtual std::vector<OutputCell> read_block(int block, const CellBox& box) const = 0;
  virtual void write(int block, const CellBox& box, const std::vector<Primitive>& cells) = 0;
  virtual int variables() const = 0;
  virtual std::vector<double> read_raw(int block, const CellBox& box) const = 0;
  virtual void write_raw(int block, const CellBox& box, const std::vector<double>& values) = 0;

  /// Takes the blocks of a stored refined run, on a stepper that has been started.
  virtual void restore(const std::vector<Leaf>& leaves) = 0;
  /// Call after write_raw(). Throws BadCell.
  virtual Totals resume() = 0;
};

std::unique_ptr<Solver> make_solver(const Problem& problem);

}  // namespace shockmix
