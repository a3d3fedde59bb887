// These measurements are taken on the device.
#pragma once

#include <functional>
#include <vector>

#include "shockmix/core/program.hpp"
#include "shockmix/mesh/grid.hpp"
#include "shockmix/mesh/region_totals.hpp"
#include "shockmix/models/quantity.hpp"

namespace shockmix {

struct Isovalue {
  Quantity field;
  double value;
};

/// A shape covers these parts of the cells of a box, or all of each if `cover` is empty.
struct CoveredBox {
  CellBox cells;
  std::vector<float> cover;
};

/// This returns the part of a box that a shape meets.
using CoverOf = std::function<CoveredBox(int level, const CellBox&)>;

struct CoveredRegion {
  CoverOf cover;
  int material = -1;  ///< if not negative, a cell counts by its volume fraction of that
};

/// An integrand's formula takes the value of this for its variable of some number.
struct IntegrandVariable {
  enum Kind { field, coordinate, vorticity };
  static constexpr int most = 32;

  int number;
  Kind kind;
  Quantity quantity;  ///< a field, or the index of a coordinate's axis
};

/// An integrand is added up over the grid or, if it is along an axis, over each layer of base cells across that.
struct Integrand {
  std::vector<Instruction> program;
  std::vector<IntegrandVariable> variables;  ///< that it uses
  int along = -1;
};

struct CoveredIntegrand {
  Integrand integrand;
  CoverOf cover;
};

struct Integral {
  double value, volume;
};

/// This is all that a meter measures.
struct Gauges {
  /// A reading is a field's weighted mean over the `cells` from `first` to `end`.
  struct Reading {
    Quantity field;
    int first, end;
  };
  /// A crossing is where the readings from `first` to `end` first pass a value.
  struct Crossing {
    double value;
    int first, end;
  };

  std::vector<Int3> cells;  ///< of the finest level
  std::vector<double> weights;
  std::vector<Reading> readings;
  int probed = 0;  ///< so many first readings are results themselves
  std::vector<Crossing> crossings;
  std::vector<CoveredRegion> regions;
  std::vector<CoveredIntegrand> integrands;  ///< They are taken with the regions.
};

/// A meter measures a solver's field where it is, so that only the results reach the host. It has room for the results
/// of each step of a batch, by its place in that.
class Meter {
 public:
  virtual ~Meter() = default;

  /// Queues the kernels that measure the state. On one rank it does not wait for them.
  virtual void take(int place, bool with_regions) = 0;
  /// Call this before reading results, unless the solver has waited since they were queued.
  virtual void wait() const = 0;

  /// Returns the probed readings, and then each crossing, counted in its own readings, or NaN if there is none.
  virtual const double* numbers(int place) const = 0;
  virtual RegionTotals totals(int place, int region) const = 0;
  /// Returns one integral, or one for each layer.
  virtual std::vector<Integral> integrals(int place, int integrand) const = 0;
};

}  // namespace shockmix
