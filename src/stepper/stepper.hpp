// The one interface between the host's code and the kernels. It names no Kokkos type.
#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "blocks/block_map.hpp"
#include "blocks/refinement.hpp"
#include "ranks/ranks.hpp"
#include "shockmix/methods/limiter.hpp"
#include "shockmix/models/mixture.hpp"
#include "shockmix/models/quantity.hpp"
#include "shockmix/solvers/kind.hpp"

namespace shockmix {

enum class ModelKind { volume_fraction, mixture_van_der_waals, mixture_mie_gruneisen, mass_fraction, gamma_transport };
enum class Method { split, unsplit, runge_kutta };

struct Scheme {
  Method method = Method::split;
  SolverKind solver = SolverKind::hllc;
  Limiter limiter = Limiter::mc;
  double cfl = 0.9, min_pressure = -infinity;
  SlipFix slip_fix = SlipFix::none;
  bool sharpen = false, single = false, skip_quiet = true;
};

/// All that the kernels know of a case.
struct Problem {
  ModelKind model = ModelKind::volume_fraction;
  Medium medium;
  Grid grid;
  Boundaries boundaries{};
  Scheme scheme;
  Refinement refine;
  Int3 block_cells{};  ///< the most along each axis; a zero leaves the axis whole, and three leave the choice open
  Ranks ranks;
};

/// What the steps so far have added up to.
struct Tally {
  double cell_updates = 0;  ///< cells computed
  Index fallbacks = 0;      ///< cell updates and sweeps redone
  Index floored = 0;        ///< cell updates raised to the least pressure
};

/// The whole field at one time.
struct Survey : Tally {
  double max_rate = 0;  ///< the Courant number that a unit of time would have
  double max_pressure = 0;
  double mass = 0, energy = 0;
  std::vector<double> masses;  ///< of each material; empty unless the model conserves them
  std::vector<double> volumes;
  Point momentum{};
};

/// A cell that no fallback could make admissible.
struct BadCell : std::runtime_error {
  BadCell(int its_level, const Int3& where, const Sample& what)
      : std::runtime_error("inadmissible state"), level(its_level), cell(where), state(what) {}
  int level;
  Int3 cell;
  Sample state;
};

/// A regrid needs more memory than there is. The field and its blocks are as they were.
struct OutOfMemory : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The cells of a box on some level's grid, x running fastest.
using Paint = std::function<std::vector<Primitive>(int level, const CellBox&)>;

/// Points along a line, each a weighted mean of some cells of the finest level.
struct SampledLine {
  std::vector<Int3> cells;
  std::vector<double> weights;
  std::vector<int> starts;  ///< of each point's cells, and their end
};

struct Level {
  Quantity field;
  double value;
};

/// Cells with the share of each that a shape covers; all of each if `cover` is empty.
struct CoveredBox {
  CellBox cells;
  std::vector<float> cover;
};

struct CoveredRegion {
  std::function<CoveredBox(int level, const CellBox&)> cover;  ///< the part of a box that the region meets
  int material = -1;  ///< if not negative, a cell counts by its volume fraction of that
};

/// The bounds and the largest pressure are over cells that count by at least half.
struct RegionTotals {
  double volume = 0, mass = 0, circulation = 0, max_pressure = -infinity;
  Point moment{}, lower = {infinity, infinity, infinity}, upper = {-infinity, -infinity, -infinity};
};

/// Measures a stepper's field where it is, so that only the results reach the host. Lines and regions are numbered
/// in the order in which they are added.
class Meter {
 public:
  virtual ~Meter() = default;
  virtual void add(const SampledLine& line) = 0;
  virtual void add(const CoveredRegion& region) = 0;
  /// For each level, where it is first crossed, counted in points; NaN if it is not.
  virtual std::vector<double> crossings(int line, const std::vector<Level>& levels) const = 0;
  virtual RegionTotals totals(int region) const = 0;
};

/// All the problem's ranks must make it and call each method, here and in its meters, unless that is said to be local.
/// They get the same results and exceptions.
class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Paints the field, on the blocks that it calls for. `paint` is kept, for inflow sides. Throws BadCell.
  virtual Survey start(Paint paint) = 0;
  /// Throws BadCell; the field then holds the last good state, which may be part of the way through the step.
  virtual Survey advance(double dt) = 0;
  /// Call before each step of a refined run whose number is a multiple of regrid_interval(). Throws OutOfMemory.
  virtual Survey regrid() = 0;

  /// Local. The map stays as it is for as long as it is held.
  virtual std::shared_ptr<const BlockMap> blocks() const = 0;

  /// Cells of any level, resampled from the blocks. Each rank gets the box that it asks for, which may be empty.
  virtual std::vector<Sample> read(int level, const CellBox& box) const = 0;
  /// Cells of the finest level, each with the state of the cell that holds it. All ranks give the same list.
  virtual std::vector<Sample> read(const std::vector<Int3>& cells) const = 0;
  /// Lets read_block() reach one cell beyond a block, until the field changes.
  virtual void fill_rims() const = 0;
  /// Keep the stepper alive beside it.
  virtual std::unique_ptr<Meter> make_meter() const = 0;

  /// These are local, for one of this rank's blocks. A box counts in the cells of the block's level, over the whole
  /// grid, and x runs fastest. The raw state, for checkpoints, is variables() numbers for each cell.
  virtual std::vector<Sample> read_block(int block, const CellBox& box) const = 0;
  virtual void write(int block, const CellBox& box, const std::vector<Primitive>& cells) = 0;
  virtual int variables() const = 0;
  virtual std::vector<double> read_raw(int block, const CellBox& box) const = 0;
  virtual void write_raw(int block, const CellBox& box, const std::vector<double>& values) = 0;

  /// Takes the blocks of a stored refined run, on a stepper that has been started.
  virtual void restore(const std::vector<Leaf>& leaves) = 0;
  /// Call after write_raw(). Throws BadCell.
  virtual Survey resume() = 0;
};

/// How to make the stepper for some problem, and what it will hold.
struct Recipe {
  std::unique_ptr<Stepper> (*make)(const Problem&);
  int variables, copies, number_bytes;
};

/// A model, method and solver that are built together.
struct Pairing {
  ModelKind model;
  Method method;
  SolverKind solver;
  Recipe (*recipe)(const Problem&);
};

/// Every pairing. A model's first is its default, and so is a method's first solver.
const std::vector<Pairing>& pairings();

/// Whether the materials suit the volume-fraction model's fast path: one or two, and all is_linear().
bool takes_fast_path(const Medium& medium);
bool conserves_each_mass(const Problem& problem);
/// Whether a problem needs none of the code that a plain sweep leaves out.
bool is_plain(const Problem& problem);
/// Whether a step sweeps x and y in one pass over the field.
bool fuses_sweeps(const Problem& problem);

std::unique_ptr<Stepper> make_stepper(const Problem& problem);

/// How many base blocks the grid is cut into along each axis.
Int3 base_blocks(const Problem& problem);
/// The steps between regrids: refine.every, or fewer if a front could otherwise cross a whole block.
int regrid_interval(const Problem& problem);

/// The device memory that make_stepper() takes on each rank, before any refinement. A double, as it must not overflow
/// for any grid.
double stepper_bytes(const Problem& problem);

}  // namespace shockmix
