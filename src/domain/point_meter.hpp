// This takes the readings and the crossings of a Meter, in three kernels for all of them.
#pragma once

#include "domain/pinned.hpp"
#include "domain/sampler.hpp"

namespace shockmix {

class PointMeter {
 public:
  /// Keep the sampler alive beside this.
  PointMeter(const Sampler& sampler, const Materials& materials, const Gauges& gauges);

  void take(int place);
  const double* numbers(int place) const { return results_.data + place * results_each_; }

 private:
  /// Finds the cells in this rank's blocks. Each is sampled once, however many readings take it.
  void locate();

  const Sampler& sampler_;
  std::vector<Int3> cells_;
  int probed_;
  Index results_each_;
  std::shared_ptr<const BlockMap> map_;  ///< in which the cells were located

  Kokkos::View<Materials*> materials_;
  Kokkos::View<double*> weights_, values_;
  Kokkos::View<Gauges::Reading*> readings_;
  Kokkos::View<Gauges::Crossing*> crossings_;
  Kokkos::View<int*> places_;  ///< of each cell among the samples; -1 if it is on another rank
  Kokkos::View<Index*> offsets_;
  Kokkos::View<OutputCell*> samples_;
  Pinned<double> results_;
};

}  // namespace shockmix
