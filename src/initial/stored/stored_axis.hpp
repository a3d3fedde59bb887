#pragma once

#include "shockmix/mesh/grid.hpp"
#include "support/table.hpp"

namespace shockmix {

/// These are the cells of a stored flow along one axis. An unused axis has one.
class StoredAxis {
 public:
  /// The cells are even. `geometry` is cartesian unless the axis is a radius.
  explicit StoredAxis(double lower = -0.5, double upper = 0.5, int cells = 1, Geometry geometry = Geometry::cartesian);
  /// The values stand at these rising places, and faces lie halfway between them.
  StoredAxis(double lower, double upper, Values places, Geometry geometry);
  /// The cells lie between these rising faces.
  StoredAxis(Values faces, Geometry geometry);

  int cells() const { return cells_; }
  double lower() const { return lower_; }
  double upper() const { return upper_; }
  double face(int i) const;
  /// Returns where a cell's value stands. In an even cell that is the centroid, so that a slope adds nothing to it.
  double place(int i) const { return places_.empty() ? centroid(face(i), face(i + 1)) : places_[i]; }
  /// Returns the cell that holds x, or the nearest one.
  int cell_at(double x) const;

  struct Part {
    int cell;
    double measure;
    double offset;  ///< of its centroid from the cell's place
  };
  /// Lists the parts of cells that lie between two coordinates. A point has one part, with the measure 1.
  void find_parts(double from, double to, std::vector<Part>& parts) const;

 private:
  double centroid(double from, double to) const;

  double lower_, upper_;
  int cells_;
  Values places_, faces_;  ///< Either may be empty.
  Geometry geometry_;
};

}  // namespace shockmix
