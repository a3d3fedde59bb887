// The sources act for half a step before the sweeps and for half after them, which is Strang's (1968) splitting.
#pragma once

#include "domain/domain.hpp"

namespace shockmix {

/// This is a source's strength, at one point if it varies in space.
struct SourceStrength {
  SignalPoint signal;
  double share_along_x;
};

template <class Real> class VolumeSources {
 public:
  /// Keep the domain alive beside this. Throws InputError for a source that reaches no fluid.
  explicit VolumeSources(const Domain<Real>& domain);

  /// Returns the cells that it changes, which must all lie on the finest level.
  std::vector<CellBox> cells_in_use() const;
  void blocks_changed();

  /// Queues the kernels for the half at the start (0) or the end (1) of a step.
  void add_half(const QueuedStep& step, int end) const;

 private:
  const Domain<Real>& domain_;
  std::vector<Int3> places_;
  std::vector<SourceCell> planned_;  ///< one for each of those, with no offset
  Buffer<SourceStrength> strengths_;
  Buffer<double> values_;
  Buffer<SourceTerm> terms_;
  Buffer<SourceCell> cells_;
};

}  // namespace shockmix
