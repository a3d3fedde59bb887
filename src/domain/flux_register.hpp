// Makes the levels agree on what has passed between them, across ranks too.
#pragma once

#include "domain/cell_kernels.hpp"
#include "domain/mesh.hpp"
#include "domain/message_buffer.hpp"

namespace shockmix {

template <class Real> class FluxRegister {
 public:
  FluxRegister(const Mesh& mesh, int n_vars);

  /// Gives the pass a place for its records. A tile that is skipped leaves zeros, which say that nothing passed.
  void prepare(KernelArgs<Real>& pass) const;
  /// After the pass, for the faces normal to one axis. `weight` is that of its update in the new state.
  void correct(const CellKernels<Real>& kernels, const KernelArgs<Real>& pass, int axis, double weight) const;

 private:
  struct Normal {
    MessageBuffer<Real> post;
    Kokkos::View<CoarseFineFace*> fine, coarse;
  };

  Index pitch_;
  Kokkos::View<Real*> records_;
  std::vector<Normal> axes_;
};

}  // namespace shockmix
