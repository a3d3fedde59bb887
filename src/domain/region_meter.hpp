// This takes the totals of a Meter's regions, in two kernels for all of them.
#pragma once

#include "domain/covers.hpp"
#include "domain/pinned.hpp"
#include "domain/sampler.hpp"

namespace shockmix {

class RegionMeter {
 public:
  /// Keep the sampler alive beside this. Throws InputError if a region's cover does not fit into memory.
  RegionMeter(const Sampler& sampler, std::vector<CoveredRegion> regions);

  void take(int place);
  RegionTotals totals(int place, int region) const;

 private:
  /// Cuts the regions into tiles.
  void cut();

  const Sampler& sampler_;
  std::vector<CoveredRegion> regions_;
  std::vector<Covers> covers_;
  std::shared_ptr<const BlockMap> map_;  ///< for which they were cut

  Buffer<RegionTile> tiles_;
  Buffer<int> first_tiles_;  ///< of each region, and their end
  Buffer<RegionTotals> parts_;
  Pinned<RegionTotals> results_;
};

}  // namespace shockmix
