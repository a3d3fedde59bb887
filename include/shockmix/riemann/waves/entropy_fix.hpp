#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// Harten and Hyman (1983) split a rarefaction that spans speed zero, which a single jump would keep as an expansion
/// shock. If u -+ c runs from `head` in the cell to `tail` in the state `beyond` the wave, the part of the wave's speed
/// that acts on that cell is head (tail - speed)/(tail - head). `side` is -1 for the left wave and 1 for the right one.
template <class Model, class V = typename Model::Value>
SHOCKMIX_NOINLINE V transonic_outward(const Model& model, typename Model::State beyond, V head, V speed, V side) {
  const auto cell = model.cons_to_prim(beyond);  // It need not be admissible, and may then have c = 0.
  const V tail = fma(side, sqrt(cell.c2), cell.velocity[0]), low = min(head, tail), high = max(head, tail);
  const auto spans = side * tail < V(0) && low < speed && speed < high;

  const V outward = head * (tail - speed) / (tail - head);
  return select(spans, outward, select(side * speed > V(0), speed, V(0)));
}

/// Returns the part of an acoustic wave's speed that acts on its own side's cell. `jump` leads from that cell to the
/// state beyond the wave, whose sound speed is computed only if the wave is much slower than its head.
template <class Model, class Jump, class V = typename Model::Value>
SHOCKMIX_INLINE V outward_speed(const Model& model, const typename Model::WaveCell& cell, const Jump& jump, V speed,
                                V side) {
  const V head = fma(side, cell.c, cell.velocity[0]), plain = side * max(side * speed, V(0));
  const auto near_sonic = side * head > V(0) && side * speed < V(0.75) * side * head;
  if (!SHOCKMIX_UNLIKELY(any(near_sonic))) return plain;
  return select(near_sonic, transonic_outward(model, fma(V(1), jump, cell.q), head, speed, side), plain);
}

}  // namespace shockmix
