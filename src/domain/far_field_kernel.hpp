// This does on the device what FarField::advance() does on the host, with the same bits.
#pragma once

#include "domain/buffer.hpp"
#include "domain/domain.hpp"
#include "solver/far_field.hpp"

namespace shockmix {

template <class Real> class FarFieldKernel {
 public:
  /// The grid must be one block, and no far pressure may depend on the time. Keep the domain alive beside this.
  FarFieldKernel(const Domain<Real>& domain, const FarField& far_field);

  /// Queues the gain of the domain's side faces in the step that the device's clock has planned.
  void advance(const Instant& start) const;
  /// Waits for their memory.
  std::vector<double> memory() const;

 private:
  const Domain<Real>& domain_;
  Buffer<FarSide> far_sides_;
  Buffer<Index> offsets_;
  Buffer<OutputCell> samples_;
};

}  // namespace shockmix
