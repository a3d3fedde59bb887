// A stored flow is a set of patches: one for a plain file, and one for each block of a refined run's snapshot.
#pragma once

#include <functional>

#include "geometry/bounds.hpp"
#include "initial/stored/coordinates.hpp"

namespace shockmix {

struct Patch {
  StoredAxes axes;
  Index start = -1;  ///< This is where a block's values start in the group `blocks`, or -1 for the arrays at the root.

  CellBox cells() const {
    return {{}, make_vec<3>([&](int axis) { return axes[axis].cells(); })};
  }
};

/// Reads a box of a patch's cells, with x running fastest. A block is read only as a whole.
Values read_column(const h5::File& file, const Column& column, int dim, const Patch& patch, const CellBox& box);

class StoredMesh {
 public:
  /// Takes the blocks of a refined snapshot, unless the arrays at its root have been edited. `geometry` is the file's.
  StoredMesh(const h5::File& file, const DatasetNames& names, const StoredAxes& root, Geometry geometry,
             Words& warnings);

  int dim() const { return dim_; }
  int size() const { return int(patches_.size()); }
  const Patch& patch(int number) const { return patches_[number]; }
  const Bounds& extent() const { return hulls_[1]; }
  /// Returns the largest width that one of the finest cells has, along any axis.
  double resolution() const;

  /// Calls visit(number) for each patch that meets a box or touches it.
  void for_each_patch(const Bounds& box, const std::function<void(int)>& visit) const {
    descend(1, 0, int(patches_.size()), box, visit);
  }

 private:
  Bounds find_hull(std::size_t node, int first, int end);
  void descend(std::size_t node, int first, int end, const Bounds& box, const std::function<void(int)>& visit) const;

  int dim_;
  std::vector<Patch> patches_;
  /// Blocks are stored along a space-filling curve, so each half of their list is compact. These are the boxes round
  /// the whole list, its halves and so on, where the halves of node n are the nodes 2n and 2n + 1.
  std::vector<Bounds> hulls_;
};

}  // namespace shockmix
