#include "device/sampler.hpp"

#include "geometry/slabs.hpp"

namespace shockmix {

Kokkos::View<Sample*> sample_buffer(Index size) {
  return Kokkos::View<Sample*>(Kokkos::view_alloc("shockmix::samples", Kokkos::WithoutInitializing), size);
}

std::vector<Sample> read_samples(const Sampler& sampler, const CellBox& box) {
  const Kokkos::View<Sample*> samples = sample_buffer(box.size());
  sampler(box, {}, samples);
  return to_host(samples);
}

std::vector<Sample> read_samples(const Sampler& sampler, const std::vector<Int3>& cells) {
  if (cells.empty()) return {};
  const Kokkos::View<Sample*> samples = sample_buffer(Index(cells.size()));
  sampler({}, to_device(cells), samples);
  return to_host(samples);
}

void throw_if_bad(const Sampler& sampler, const Grid& grid) {
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    const std::vector<Sample> samples = read_samples(sampler, slab);
    for (Index n = 0; n < slab.size(); ++n) {
      if (!is_positive(samples[n].sound_speed)) throw BadCell(slab.cell(n), samples[n]);
    }
  });
}

}  // namespace shockmix
