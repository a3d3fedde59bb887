// A flow that was computed with a symmetry can start a run in more dimensions. Each axis of its file is then either an
// axis of the grid, or the distance from a centre or a line.
#pragma once

#include "initial/stored/transfer.hpp"

namespace shockmix {

/// These are the keys with which a case places a file.
struct Placement {
  std::optional<Point> center;       ///< where the file's origin lies
  std::optional<Geometry> geometry;  ///< the file's own
  std::optional<int> axis;           ///< the direction of a file's x or of its axis, or the one that a plane flow lacks
};

class Embedding {
 public:
  /// The placement must have its geometry if the file has fewer dimensions. Throws std::runtime_error with the cause.
  Embedding(const Grid& grid, int file_dim, const Placement& placement);

  /// Returns a grid with the file's axes and geometry. Where those are the grid's own, it is the grid moved by the
  /// centre.
  const Grid& file_grid() const { return file_grid_; }
  bool adds_axes() const { return file_grid_.dim < grid_.dim; }
  bool is_round() const { return radius_ >= 0; }

  /// Returns the least box of the file's coordinates that holds a box of the grid.
  Bounds image(const Bounds& box) const;

  /// This is a file as add() sees it. Only what lies within `extent` counts, and radii are resolved to `resolution`.
  struct Source {
    const Transfer& transfer;
    Bounds extent;
    double resolution;
  };
  /// Adds the state in a box of the grid, or at a point, to `mean`. Returns the box's volume, which is 1 for a point.
  double add(const Source& source, const Bounds& box, ConservativeMean& mean) const;

 private:
  Point own(const Point& x) const { return x - center_; }
  Bounds shell_like(const Bounds& box) const;
  void add_pieces(const Source& source, const Bounds& box, int halvings, ConservativeMean& mean) const;
  /// Returns a stored state with its velocity along the grid's axes, as it is at x.
  Primitive turned(Primitive state, const Point& x) const;

  Grid grid_, file_grid_;
  Point center_;
  Int3 file_axis_ = {-1, -1, -1};  ///< for each axis of the grid, or -1 if the flow does not vary along it
  int radius_ = -1;                ///< the file's axis that several of the grid's make up
};

}  // namespace shockmix
