// This takes the readings and the crossings of a Meter, in three kernels for all of them.
#pragma once

#include "domain/buffer.hpp"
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

  Buffer<Materials> materials_;
  Buffer<double> weights_, values_;
  Buffer<Gauges::Reading> readings_;
  Buffer<Gauges::Crossing> crossings_;
  Buffer<int> places_;  ///< of each cell among the samples; -1 if it is on another rank
  Buffer<Index> offsets_;
  Buffer<OutputCell> samples_;
  Pinned<double> results_;
};

}  // namespace shockmix
