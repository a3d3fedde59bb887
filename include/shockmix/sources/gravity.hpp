// Gravity makes the pressure jump by J = g (rho_L h_L + rho_R h_R)/2 at a face, where g is its component along the
// sweep and h is a cell's width. face_forces.hpp says how that acts.
#pragma once

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

/// Returns J at the face below the cell that has this metric. A wall's ghost cells are a mirror image, in which gravity
/// points the other way, so the wall's own face has no jump.
template <class V> SHOCKMIX_INLINE V gravity_jump(double g, V rho_below, V rho, const Metric<V>& metric) {
  if (metric.is_stretched()) rho_below *= metric.moved(-1).coarseness() * metric.fineness();
  return metric.side_of_walls() * V(0.5 * g) * metric.width() * (rho_below + rho);
}

/// A coarse cell feels the weight of the half of it that lies toward a face, and a fine cell beside that face accounts
/// for only half of that. This returns the rest, as a flux, for a coarse cell below the face. `metric` is the fine one.
template <class Model, class Cell, class V>
SHOCKMIX_INLINE typename Model::State gravity_between_levels(double g, const Cell& cell, const Metric<V>& metric) {
  typename Model::State flux{};
  flux[Model::momentum] = V(-0.5 * g) * metric.width() * Model::density(cell.q);
  flux[Model::energy] = flux[Model::momentum] * cell.velocity[0];
  return flux;
}

}  // namespace shockmix
