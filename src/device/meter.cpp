#include "device/sampler.hpp"
#include "geometry/slabs.hpp"
#include "geometry/stencil.hpp"

namespace shockmix {

struct DeviceLine {
  Kokkos::View<Int3*> cells;
  Kokkos::View<double*> weights;
  Kokkos::View<int*> starts;
  Kokkos::View<Sample*> samples;
};

struct DeviceRegion {
  CellBox cells;
  Kokkos::View<float*> cover;
  int material;
};

double first_crossing(const DeviceLine& line, const Level& level, const PerMaterial& cv) {
  double first = 0;
  Kokkos::parallel_reduce(
      "shockmix::first_crossing", line.starts.size() - 2,
      KOKKOS_LAMBDA(int point, double& least) {
        Vec<double, 2> above = {-level.value, -level.value};
        for (int end = 0; end < 2; ++end) {
          for (int n = line.starts(point + end); n < line.starts(point + end + 1); ++n)
            above[end] += line.weights(n) * level.field.of(line.samples(n), cv);
        }
        if ((above[0] > 0) != (above[1] > 0)) least = min(least, point + above[0] / (above[0] - above[1]));
      },
      Kokkos::Min<double>(first));
  return first < double(line.starts.size()) ? first : not_a_number;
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
                         const Kokkos::View<Sample*>& samples) {
  constexpr Index run = 64;
  const Point spacing = grid.spacing();
  const Kokkos::View<RegionTotals*> parts(Kokkos::view_alloc("shockmix::region_parts", Kokkos::WithoutInitializing),
                                          divide_up(slab.size(), run));
  Kokkos::parallel_for(
      "shockmix::region_totals", parts.size(), KOKKOS_LAMBDA(Index item) {
        RegionTotals all;
        for (Index n = item * run; n < min((item + 1) * run, slab.size()); ++n) {
          const Int3 cell = slab.cell(n);
          const Sample& sample = samples(stencil.halo.position(cell));
          const double cover = region.cover.size() > 0 ? region.cover(region.cells.position(cell)) : 1;
          const double share = cover * (region.material < 0 ? 1 : sample.fraction[region.material]);
          if (share == 0) continue;
          Point x;
          for (int axis = 0; axis < 3; ++axis) x[axis] = grid.lower[axis] + (cell[axis] + 0.5) * spacing[axis];
          const double flat = spacing[0] * spacing[1] * spacing[2],
                       volume = flat * mean_area(grid.geometry, x[grid.dim - 1], spacing[grid.dim - 1]);
          RegionTotals own;
          own.volume = share * volume;
          own.mass = cover * volume * (region.material < 0 ? sample.density() : sample.mass[region.material]);
          own.moment = own.volume * x;
          for (int axis = 0; axis < 2 && grid.dim == 2; ++axis) {
            const Stencil::Difference d = stencil.difference(cell, axis);
            own.circulation += (axis == 0 ? 1 : -1) * share * flat * d.scale *
                               (samples(d.above).velocity[1 - axis] - samples(d.below).velocity[1 - axis]);
          }
          if (share >= 0.5) {
            own.max_pressure = sample.pressure;
            own.lower = mad(-0.5, spacing, x);
            own.upper = mad(0.5, spacing, x);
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

class DeviceMeter : public Meter {
 public:
  DeviceMeter(const Problem& problem, Sampler sampler)
      : grid_(problem.grid), cv_(problem.medium.cv), sampler_(std::move(sampler)) {}

  void add(const SampledLine& line) override {
    lines_.push_back({to_device(line.cells), to_device(line.weights), to_device(line.starts),
                      sample_buffer(Index(line.cells.size()))});
  }
  void add(const CoveredBox& region) override {
    regions_.push_back({region.cells, to_device(region.cover), region.material});
  }

  std::vector<double> crossings(int number, const std::vector<Level>& levels) const override {
    const DeviceLine& line = lines_.at(number);
    sampler_({}, line.cells, line.samples);
    std::vector<double> found;
    for (const Level& level : levels) found.push_back(first_crossing(line, level, cv_));
    return found;
  }

  RegionTotals totals(int number) const override {
    const DeviceRegion& region = regions_.at(number);
    RegionTotals all;
    const auto add_slab = [&](const CellBox& slab) {
      const Stencil stencil(grid_, slab, grid_.dim == 2 ? 1 : 0);
      if (Index(samples_.size()) < stencil.halo.size()) samples_ = sample_buffer(stencil.halo.size());
      sampler_(stencil.halo, {}, samples_);
      join(all, add_up_slab(region, grid_, slab, stencil, samples_));
    };
    for_each_slab(region.cells, add_slab, 1 << 16);
    return all;
  }

 private:
  Grid grid_;
  PerMaterial cv_;
  Sampler sampler_;
  std::vector<DeviceLine> lines_;
  std::vector<DeviceRegion> regions_;
  mutable Kokkos::View<Sample*> samples_;
};

}  // namespace

std::unique_ptr<Meter> make_device_meter(const Problem& problem, Sampler sampler) {
  return std::make_unique<DeviceMeter>(problem, std::move(sampler));
}

}  // namespace shockmix
