// These measurements are taken on the device.
#pragma once

#include <functional>
#include <vector>

#include "shockmix/mesh/grid.hpp"
#include "shockmix/models/quantity.hpp"

namespace shockmix {

/// Each point along a line is a weighted mean of some cells of the finest level.
struct SampledLine {
  std::vector<Int3> cells;
  std::vector<double> weights;
  std::vector<int> starts;  ///< of each point's cells, and their end
};

struct Isovalue {
  Quantity field;
  double value;
};

/// A shape covers these parts of the cells of a box, or all of each if `cover` is empty.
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

/// A meter measures a solver's field where it is, so that only the results reach the host. Lines and regions are
/// numbered in the order in which they are added.
class Meter {
 public:
  virtual ~Meter() = default;
  virtual void add(const SampledLine& line) = 0;
  virtual void add(const CoveredRegion& region) = 0;
  /// Returns where each isovalue is first crossed, counted in points, or NaN if it is not.
  virtual std::vector<double> crossings(int line, const std::vector<Isovalue>& isovalues) const = 0;
  virtual RegionTotals totals(int region) const = 0;
};

}  // namespace shockmix
