// These kernels carry cells between a model's state and the forms in which the host gives and takes them.
#pragma once

#include "shockmix/mesh/box_view.hpp"
#include "shockmix/mesh/field.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The primitives fill a box of `count` cells, with x running fastest.
template <class Model, class Real = typename Model::Value> struct StorePrimitives {
  Model model;
  Span<Primitive> cells;
  Int3 count;
  Span<Real> data;
  BoxView box;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(Index n) const {
    const Frame<Model> frame(box.variable_stride, 0);
    frame.store(&data[box.at(CellBox{{}, count}.cell(n))], model.relax(model.prim_to_cons(cells[n])));
  }
};

/// A choice of cells in a field is either a tile, or a list of their offsets.
class CellChoice {
 public:
  explicit CellChoice(const Tile& tile) : tile_(tile) {}
  explicit CellChoice(const Span<Index>& offsets) : tile_{0, {{}, {}}}, offsets_(offsets) {}

  Index size() const { return tile_.cells.size() + offsets_.size; }
  SHOCKMIX_INLINE Index offset(const Layout& layout, Index n) const {
    return offsets_.size > 0 ? offsets_[n] : layout.offset(tile_.block, tile_.cells.cell(n));
  }

 private:
  Tile tile_;
  Span<Index> offsets_;
};

template <class Model, class Real = typename Model::Value> struct SampleCells {
  Model model;
  Field<Real> field;
  CellChoice cells;
  Span<OutputCell> samples;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(Index n) const {
    const Frame<Model> frame(field.layout.variable_stride, 0);
    const auto cell = with_sound_speed(model.cons_to_prim(frame.load(&field.data[cells.offset(field.layout, n)])));
    OutputCell sample = model.sample(cell);
    for (int d = 0; d < Model::dim; ++d) sample.velocity[d] = cell.velocity[d];
    sample.pressure = sample.uncut_pressure = cell.p;
    if constexpr (is_guarded<Model>) sample.uncut_pressure = model.uncut_pressure(cell.q);
    sample.sound_speed = cell.c;
    samples[n] = sample;
  }
};

}  // namespace shockmix
