#include "domain/far_field_kernel.hpp"

#include "domain/transfer.hpp"

namespace shockmix {

struct AdvanceFarField {
  Span<FarSide> far_sides;
  Span<OutputCell> cells;
  Span<SideFace> faces;
  Instant start;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    if (start.stage.is_halted()) return;
    faces[n].memory += far_sides[n].gain(cells[n].density(), cells[n].pressure, cells[n].sound_speed, start.clock->dt);
  }
};

template <class Real> FarFieldKernel<Real>::FarFieldKernel(const Domain<Real>& domain, const FarField& far_field)
    : domain_(domain),
      far_sides_(to_device(far_field.far_sides())),
      samples_("shockmix::samples", Index(far_sides_.size())) {
  std::vector<Index> offsets;
  for (const SideCells& side : far_field.sides())
    for_each_cell(side.cells, [&](const Int3& cell) { offsets.push_back(domain.state().layout.offset(0, cell)); });
  offsets_ = to_device(offsets);
}

template <class Real> void FarFieldKernel<Real>::advance(const Instant& start) const {
  domain_.kernels().sample(domain_.state(), CellChoice(span_of(offsets_)), span_of(samples_), false);
  launch_range("shockmix::advance_far_field", Index(samples_.size()),
               AdvanceFarField{span_of(far_sides_), span_of(samples_), span_of(domain_.side_faces()), start});
}

template <class Real> std::vector<double> FarFieldKernel<Real>::memory() const {
  std::vector<double> numbers;
  for (const SideFace& face : to_host(domain_.side_faces())) numbers.push_back(face.memory);
  return numbers;
}

template class FarFieldKernel<double>;
template class FarFieldKernel<float>;

}  // namespace shockmix
