#include "solver/resample.hpp"

#include "shockmix/mesh/metric.hpp"

namespace shockmix {
namespace {

/// Returns a + weight (b - a), in every number.
OutputCell toward(OutputCell a, const OutputCell& b, double weight) {
  for (int k = 0; k < words_in<double, OutputCell>; ++k)
    word<double>(a, k) += weight * (word<double>(b, k) - word<double>(a, k));
  return a;
}

/// This is what one block gives to a box of some level.
class Contribution {
 public:
  Contribution(const BlockMap& map, int block, int level, const CellBox& box)
      : grid_(map.grid().at_level(map.leaf(block).level)), own_(map.leaf(block).level), level_(level), box_(box) {
    inside_ = box.at_level(level, own_, grid_.dim).intersection(map.cells(block));
    cells = inside_.grown(along_each_axis(own_ < level ? 1 : 0, grid_.dim));
  }

  CellBox cells;  ///< of the block's level

  /// `volumes` holds the weight that each cell of the result has been given so far.
  void add(const OutputCell* samples, std::vector<OutputCell>& result, std::vector<double>& volumes) const {
    if (own_ < level_) {
      for_each_cell(inside_.at_level(own_, level_, grid_.dim).intersection(box_),
                    [&](const Int3& cell) { result[box_.position(cell)] = between(samples, cell, {}, grid_.dim - 1); });
      return;
    }
    const int last = grid_.dim - 1, up = own_ - level_;
    for_each_cell(cells, [&](const Int3& cell) {
      const Index to = box_.position({cell[0] >> up, cell[1] >> up, cell[2] >> up});
      const double volume = std::ldexp(
          mean_area(grid_.geometry, grid_.center(last, cell[last]), grid_.width(last, cell[last])), -up * grid_.dim);
      const bool first = volumes[to] == 0;
      volumes[to] += volume;
      result[to] = first ? *samples : toward(result[to], *samples, volume / volumes[to]);
      ++samples;
    });
  }

 private:
  /// Interpolates along `axis` and those before it.
  OutputCell between(const OutputCell* samples, const Int3& fine, Int3 coarse, int axis) const {
    if (axis < 0) return samples[cells.position(coarse)];
    const double place = (fine[axis] + 0.5) / (1 << (level_ - own_)) - 0.5, below = std::floor(place);
    coarse[axis] = int(below);
    const OutputCell low = between(samples, fine, coarse, axis - 1);
    ++coarse[axis];
    return toward(low, between(samples, fine, coarse, axis - 1), place - below);
  }

  Grid grid_;
  int own_, level_;
  CellBox box_, inside_;
};

}  // namespace

std::vector<OutputCell> resample(const FieldAccess& field, const Ranks& ranks, int level, const CellBox& box) {
  const BlockMap& map = *field.blocks();
  if (map.size() == 1 && ranks.size() == 1 && level == 0) return field.read_block(0, box);
  if (level > 0) field.fill_ghosts();

  std::vector<std::vector<OutputCell>> parcels;
  for (const CellBox& asked : ranks.gather(std::vector{box})) {
    std::vector<OutputCell>& parcel = parcels.emplace_back();
    for (const int block : map.overlapping(level, asked)) {
      if (!map.owns(block)) continue;
      const std::vector<OutputCell> cells = field.read_block(block, Contribution(map, block, level, asked).cells);
      parcel.insert(parcel.end(), cells.begin(), cells.end());
    }
  }
  parcels = ranks.all_to_all(std::move(parcels));

  // Block by block, so that a mean has the same bits whichever ranks hold its parts.
  std::vector<OutputCell> result(box.size());
  std::vector<double> volumes(box.size());
  std::vector<Index> used(ranks.size());
  for (const int block : map.overlapping(level, box)) {
    const Contribution part(map, block, level, box);
    const int rank = map.leaf(block).rank;
    part.add(&parcels[rank][used[rank]], result, volumes);
    used[rank] += part.cells.size();
  }
  return result;
}

}  // namespace shockmix
