#include "domain/meter.hpp"

#include <map>

#include "domain/transfer.hpp"
#include "geometry/slabs.hpp"
#include "geometry/stencil.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {

Located::Located(const Sampler& sampler, const std::vector<Int3>& cells) {
  const Mesh& mesh = sampler.mesh();
  const BlockMap& map = *mesh.map;
  const int finest = map.tiling().levels();
  int block = -1;
  for (const Int3& cell : cells) {
    const auto within_block = [&] {
      return CellBox{cell, {1, 1, 1}}
          .at_level(finest, map.leaf(block).level, map.grid().dim)
          .intersection(map.cells(block));
    };
    if (block < 0 || within_block().size() == 0) block = map.holder(finest, cell);
    if (!map.owns(block)) {
      places.push_back(-1);
      continue;
    }
    const Index offset = sampler.layout().offset(mesh.local(block), mesh.tile(block, within_block()).cells.first);
    if (offsets.empty() || offsets.back() != offset) offsets.push_back(offset);
    places.push_back(int(offsets.size()) - 1);
  }
}

struct DeviceLine {
  Kokkos::View<double*> weights;
  Kokkos::View<int*> starts, places{};
  Kokkos::View<Index*> offsets{};
  Kokkos::View<OutputCell*> samples{};
};

struct DeviceRegion {
  CellBox cells;
  Kokkos::View<float*> cover;
  int material;
};

/// Finds this rank's part of a field at each point of a line.
void interpolate_line(const DeviceLine& line, const Quantity& field, const Materials& materials,
                      const Kokkos::View<double*>& values, Index first) {
  launch_kernel(
      "shockmix::interpolate_line", line.starts.size() - 1, KOKKOS_LAMBDA(int point) {
        double sum = 0;
        for (int n = line.starts(point); n < line.starts(point + 1); ++n) {
          if (line.places(n) >= 0) sum += line.weights(n) * field.of(line.samples(line.places(n)), materials);
        }
        values(first + point) = sum;
      });
}

SHOCKMIX_INLINE void join(RegionTotals& all, const RegionTotals& part) {
  all.volume += part.volume;
  all.mass += part.mass;
  all.circulation += part.circulation;
  all.max_pressure = max(all.max_pressure, part.max_pressure);
  for (int axis = 0; axis < 3; ++axis) {
    all.moment[axis] += part.moment[axis];
    all.lower[axis] = min(all.lower[axis], part.lower[axis]);
    all.upper[axis] = max(all.upper[axis], part.upper[axis]);
  }
}

/// Each work item adds up a run of cells of the slab. `samples` covers the stencil's halo.
RegionTotals add_up_slab(const DeviceRegion& region, const Grid& grid, const CellBox& slab, const Stencil& stencil,
                         const Kokkos::View<OutputCell*>& samples) {
  constexpr Index run = 64;
  const Point spacing = grid.spacing();
  const auto parts = device_buffer<RegionTotals>("shockmix::region_parts", divide_up(slab.size(), run));
  launch_kernel(
      "shockmix::region_totals", parts.size(), KOKKOS_LAMBDA(Index item) {
        RegionTotals all;
        for (Index n = item * run; n < min((item + 1) * run, slab.size()); ++n) {
          const Int3 cell = slab.cell(n);
          const OutputCell& sample = samples(stencil.halo.position(cell));
          const double cover = region.cover.size() > 0 ? region.cover(region.cells.position(cell)) : 1;
          const double weight = cover * (region.material < 0 ? 1 : sample.fraction[region.material]);
          if (weight == 0) continue;
          Point x;
          for (int axis = 0; axis < 3; ++axis) x[axis] = grid.lower[axis] + (cell[axis] + 0.5) * spacing[axis];
          const double flat = spacing[0] * spacing[1] * spacing[2],
                       volume = flat * mean_area(grid.geometry, x[grid.dim - 1], spacing[grid.dim - 1]);
          RegionTotals own;
          own.volume = weight * volume;
          own.mass = cover * volume * (region.material < 0 ? sample.density() : sample.mass[region.material]);
          own.moment = own.volume * x;
          for (int axis = 0; axis < 2 && grid.dim == 2; ++axis) {
            const Stencil::Difference d = stencil.difference(cell, axis);
            own.circulation += (axis == 0 ? 1 : -1) * weight * flat * d.scale *
                               (samples(d.above).velocity[1 - axis] - samples(d.below).velocity[1 - axis]);
          }
          if (weight >= 0.5) {
            own.max_pressure = sample.pressure;
            own.lower = fma(-0.5, spacing, x);
            own.upper = fma(0.5, spacing, x);
          }
          join(all, own);
        }
        parts(item) = all;
      });
  RegionTotals all;
  for (const RegionTotals& part : to_host(parts)) join(all, part);
  return all;
}

namespace {

double first_crossing(const double* values, Index count, double value) {
  for (Index point = 0; point + 1 < count; ++point) {
    const double here = values[point] - value, next = values[point + 1] - value;
    if ((here > 0) != (next > 0)) return double(point) + here / (here - next);
  }
  return not_a_number;
}

class DeviceMeter : public Meter {
 public:
  DeviceMeter(const Sampler& sampler, const Materials& materials) : sampler_(sampler), materials_(materials) {}

  void add(const SampledLine& line) override {
    lines_.push_back({line.cells, {to_device(line.weights), to_device(line.starts)}, {}, {}});
  }
  void add(const CoveredRegion& region) override { cover_blocks(regions_.emplace_back(Region{region, {}})); }

  std::vector<double> crossings(int number, const std::vector<Isovalue>& isovalues) const override {
    Line& line = lines_.at(number);
    DeviceLine& device = line.device;
    if (line.map != sampler_.mesh().map) {
      const Located located(sampler_, line.cells);
      line.map = sampler_.mesh().map;
      device.places = to_device(located.places);
      device.offsets = to_device(located.offsets);
      device.samples = device_buffer<OutputCell>("shockmix::samples", Index(located.offsets.size()));
    }
    if (device.offsets.size() > 0) sampler_.sample(CellChoice(span_of(device.offsets)), span_of(device.samples));

    // Isovalues of one field weight its values.
    std::map<std::pair<int, int>, Index> rows;
    const Index points = Index(device.starts.size()) - 1;
    const auto key = [](const Isovalue& isovalue) { return std::pair(int(isovalue.field.kind), isovalue.field.index); };
    for (const Isovalue& isovalue : isovalues) rows.emplace(key(isovalue), Index(rows.size()) * points);
    if (line.values.size() != rows.size() * points)
      line.values = device_buffer<double>("shockmix::line", Index(rows.size()) * points);
    for (const auto& [field, first] : rows)
      interpolate_line(device, {Quantity::Kind(field.first), field.second}, materials_, line.values, first);
    std::vector<double> values = to_host(line.values), found;
    sampler_.mesh().ranks.sum(values);
    for (const Isovalue& isovalue : isovalues)
      found.push_back(first_crossing(&values[rows[key(isovalue)]], points, isovalue.value));
    return found;
  }

  RegionTotals totals(int number) const override {
    const BlockMap& map = *sampler_.mesh().map;
    Region& region = regions_.at(number);
    if (map.size() > 1 && map.grid().dim == 2) sampler_.fill_ghosts();
    cover_blocks(region);
    RegionTotals all;
    for (int block = map.first_own(); block < map.end_own(); ++block)
      add_block(region.covers.at(map.leaf(block).key()), block, all);
    return over_ranks(all);
  }

 private:
  struct Line {
    std::vector<Int3> cells;
    DeviceLine device;
    Kokkos::View<double*> values;
    std::shared_ptr<const BlockMap> map;  ///< in which the cells were located
  };
  using Covers = std::map<Leaf::Key, DeviceRegion>;
  struct Region {
    CoveredRegion given;
    Covers covers;
  };

  /// Blocks that a regrid has left in place keep their covers.
  void cover_blocks(Region& region) const {
    const BlockMap& map = *sampler_.mesh().map;
    Covers kept;
    sampler_.mesh().ranks.collectively([&] {
      for (int block = map.first_own(); block < map.end_own(); ++block) {
        if (kept.insert(region.covers.extract(map.leaf(block).key())).inserted) continue;
        const CoveredBox box = region.given.cover(map.leaf(block).level, map.cells(block));
        kept[map.leaf(block).key()] = {box.cells, to_device(box.cover), region.given.material};
      }
    });
    region.covers = std::move(kept);
  }

  void add_block(const DeviceRegion& region, int block, RegionTotals& all) const {
    const Mesh& mesh = sampler_.mesh();
    const Grid grid = mesh.grid().at_level(mesh.map->leaf(block).level);
    const auto add_slab = [&](const CellBox& slab) {
      const Stencil stencil(grid, slab, grid.dim == 2 ? 1 : 0);
      if (Index(samples_.size()) < stencil.halo.size())
        samples_ = device_buffer<OutputCell>("shockmix::samples", stencil.halo.size());
      sampler_.sample(CellChoice(mesh.tile(block, stencil.halo)), span_of(samples_));
      join(all, add_up_slab(region, grid, slab, stencil, samples_));
    };
    if (region.cells.size() > 0) for_each_slab(region.cells, add_slab, 1 << 16);
  }

  RegionTotals over_ranks(const RegionTotals& own) const {
    std::vector<RegionTotals> parts = sampler_.mesh().ranks.gather(std::vector{own});
    for (std::size_t rank = 1; rank < parts.size(); ++rank) join(parts[0], parts[rank]);
    return parts[0];
  }

  const Sampler& sampler_;
  Materials materials_;
  mutable std::vector<Line> lines_;
  mutable std::vector<Region> regions_;
  mutable Kokkos::View<OutputCell*> samples_;
};

}  // namespace

std::unique_ptr<Meter> make_device_meter(const Sampler& sampler, const Materials& materials) {
  return std::make_unique<DeviceMeter>(sampler, materials);
}

}  // namespace shockmix
