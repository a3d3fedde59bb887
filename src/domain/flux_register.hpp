// A flux register makes the levels agree on what has passed between them, across ranks too.
#pragma once

#include "domain/buffer.hpp"
#include "domain/mesh.hpp"
#include "domain/message_buffer.hpp"
#include "shockmix/kernels/amr/reflux.hpp"

namespace shockmix {

template <class Real> class FluxRegister {
 public:
  FluxRegister(const Mesh& mesh, int n_vars);

  /// Returns the place for a kernel's records. A tile that is skipped leaves zeros, which say that nothing passed.
  FluxRecords<Real> clear_records() const;

  /// After that kernel, this calls `average` for the fine side of the faces normal to one axis, sends its results to
  /// the coarse side, and calls `correct` for that.
  using Launch = std::function<void(const CoarseFineFaces<Real>&)>;
  void reflux(int axis, const Launch& average, const Launch& correct) const;

 private:
  struct Normal {
    MessageBuffer<Real> buffer;
    Buffer<CoarseFineFace> fine, coarse;
  };

  Index pitch_;
  Buffer<Real> records_;
  std::vector<Normal> axes_;
};

}  // namespace shockmix
