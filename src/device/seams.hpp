// Makes the levels agree on what has passed between them, across ranks too.
#pragma once

#include "device/cell_kernels.hpp"
#include "device/mesh.hpp"
#include "device/post.hpp"

namespace shockmix {

template <class Real> class Seams {
 public:
  Seams(const Mesh& mesh, int n_vars);

  /// Gives the pass a place for its records. A tile that is skipped leaves zeros, which say that nothing passed.
  void prepare(Pass<Real>& pass) const;
  /// After the pass, for the faces normal to one axis. `weight` is that of its update in the new state.
  void correct(const CellKernels<Real>& kernels, const Pass<Real>& pass, int axis, double weight) const;

 private:
  struct Normal {
    Post<Real> post;
    Kokkos::View<SeamFace*> fine, coarse;
  };

  Index pitch_;
  Kokkos::View<Real*> records_;
  std::vector<Normal> axes_;
};

}  // namespace shockmix
