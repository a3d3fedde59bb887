// A quiet map finds the cells that the next few steps cannot change.
//
// Equal cells make waves that are exactly zero, and a change spreads by at most a stencil's radius a step. So a
// patch of cells may be left alone for some steps if it and all the patches round it are uniform, and not one bit
// differs. For a patch on the edge of its block, the blocks round that must be uniform throughout.
#pragma once

#include "domain/box_copy.hpp"
#include "domain/mesh.hpp"
#include "domain/pinned.hpp"

namespace shockmix {

class QuietMap {
 public:
  /// Returns for how many steps an update holds.
  static int steps(const BlockMap& map, int radius);

  /// `momentum` is the state's first component of that. Keep the mesh alive beside it.
  QuietMap(const Mesh& mesh, int momentum);

  /// Call this at first, and whenever the mesh has other blocks. All their patches are then awake. Those that are
  /// restless never count as uniform.
  void blocks_changed(const std::function<bool(const Tile&)>& is_restless);

  /// Queues a kernel that finds the uniform patches of a field whose ghost cells are filled.
  template <class Real> void look_at(const Field<Real>& field);
  /// Call this after that and a fence, on all the ranks. It copies the patches that have become quiet into `spare`, and
  /// returns whether any patch has changed sides.
  template <class Real> bool update(const Field<Real>& field, const Field<Real>& spare);
  void wake_all();

  /// Returns the quiet cells or the others, in few boxes.
  std::vector<Tile> boxes(bool quiet) const;

 private:
  /// These are the patches of one block.
  struct Patches {
    CellBox places;
    Index first;
  };
  bool is_quiet(int block, const Int3& place, const std::function<bool()>& has_uniform_neighbours) const;

  const Mesh& mesh_;
  int radial_momentum_;
  std::vector<Patches> blocks_;
  std::vector<Tile> patches_;
  std::vector<char> quiet_, restless_;
  Buffer<Tile> on_device_;
  Buffer<BoxCopy> copies_;
  Pinned<char> uniform_;
};

}  // namespace shockmix
