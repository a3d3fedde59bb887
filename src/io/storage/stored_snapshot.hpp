// A StoredSnapshot reads the fields of a snapshot, for pictures and studies.
#pragma once

#include <map>

#include "io/storage/format.hpp"
#include "shockmix/mesh/grid.hpp"
#include "solver/frame_place.hpp"
#include "support/table.hpp"

namespace shockmix {

/// Every method throws std::runtime_error with the cause.
class StoredSnapshot {
 public:
  explicit StoredSnapshot(const Path& path);

  int dim() const { return dim_; }
  const Int3& cells() const { return cells_; }
  /// Returns the cell centres along an axis. The list is empty if the file has none.
  const Values& centers(int axis) const { return centers_[axis]; }
  const h5::File& file() const { return file_; }
  FramePlace frame() const;

  bool holds(const std::string& field) const { return file_.has(dataset_name(field)); }
  Values read(const std::string& field, const CellBox& box) const;

  /// Returns where a point lies, counted in cells from the first centre. A file without centres is taken to span
  /// `grid`.
  Point place(const Point& x, const Grid& grid) const;
  /// Interpolates multilinearly. Blocks of cells are cached, so neighbouring places are cheap.
  double interpolate(const std::string& field, const Point& place) const;

 private:
  h5::File file_;
  int dim_ = 0;
  Int3 cells_{1, 1, 1};
  Vec<Values, 3> centers_;
  mutable std::map<std::pair<std::string, Index>, Values> blocks_;
};

}  // namespace shockmix
