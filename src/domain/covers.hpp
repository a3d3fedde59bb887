#pragma once

#include <map>

#include "domain/mesh.hpp"

namespace shockmix {

/// This keeps on the device the parts of this rank's cells that a shape covers.
class Covers {
 public:
  /// This is a CoveredBox on the device.
  struct Cover {
    CellBox cells;
    Buffer<float> parts;
  };

  explicit Covers(CoverOf cover) : cover_(std::move(cover)) {}

  /// Blocks that a regrid has left in place keep their covers. Throws InputError if one does not fit into memory.
  void update(const BlockMap& map);
  const Cover& of(const Leaf& leaf) const { return covers_.at(leaf.key()); }

 private:
  CoverOf cover_;
  std::map<Leaf::Key, Cover> covers_;
};

}  // namespace shockmix
