#include "domain/region_meter.hpp"

#include "domain/transfer.hpp"
#include "geometry/slabs.hpp"

namespace shockmix {

/// A team joins the parts of each region.
struct JoinRegions {
  Span<int> first_tiles;
  Span<RegionTotals> parts, results;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const int region = team.league_rank();
    RegionTotals all;
    for (int n = first_tiles[region] + team.team_rank(); n < first_tiles[region + 1]; n += team.team_size())
      all.join(parts[n]);
    join_over(team, all);
    if (team.team_rank() == 0) results[region] = all;
  }
};

RegionMeter::RegionMeter(const Sampler& sampler, std::vector<CoveredRegion> regions)
    : sampler_(sampler), regions_(std::move(regions)), results_(Batch::longest * Index(regions_.size())) {
  for (const CoveredRegion& region : regions_) covers_.emplace_back(region.cover);
  if (!regions_.empty()) cut();
}

void RegionMeter::cut() {
  constexpr int tile_cells = 4096;
  const Mesh& mesh = sampler_.mesh();
  map_ = mesh.map;
  std::vector<RegionTile> tiles;
  std::vector<int> first_tiles = {0};
  mesh.ranks.collectively([&] {
    for (Covers& covers : covers_) covers.update(*map_);
  });
  for (std::size_t k = 0; k < regions_.size(); ++k) {
    for (int block = map_->first_own(); block < map_->end_own(); ++block) {
      const Covers::Cover& cover = covers_[k].of(map_->leaf(block));
      const auto add = [&](const CellBox& slab) {
        const float* parts = cover.parts.size() > 0 ? cover.parts.data() + cover.cells.position(slab.first) : nullptr;
        tiles.push_back({mesh.tile(block, slab), parts, regions_[k].material});
      };
      if (cover.cells.size() > 0) for_each_slab(cover.cells, add, tile_cells);
    }
    first_tiles.push_back(int(tiles.size()));
  }
  tiles_ = to_device(tiles);
  first_tiles_ = to_device(first_tiles);
  parts_ = Buffer<RegionTotals>("shockmix::region_parts", Index(tiles.size()));
}

void RegionMeter::take(int place) {
  const auto count = Index(regions_.size());
  if (count == 0) return;
  if (map_ != sampler_.mesh().map) cut();
  if (map_->size() > 1 && map_->grid().dim == 2) sampler_.fill_ghosts();
  sampler_.add_up_regions(span_of(tiles_), span_of(parts_));
  launch_teams<DefaultLanes<double>::team_size(128), 0>(
      "shockmix::join_regions", int(count),
      JoinRegions{span_of(first_tiles_), span_of(parts_), results_.part(place * count, count)});
}

RegionTotals RegionMeter::totals(int place, int region) const {
  RegionTotals all;
  const RegionTotals& own = results_[place * Index(regions_.size()) + region];
  for (const RegionTotals& part : sampler_.mesh().ranks.gather(std::vector{own})) all.join(part);
  return all;
}

}  // namespace shockmix
