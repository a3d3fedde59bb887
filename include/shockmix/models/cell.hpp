// A cell is a state together with its velocity, its pressure and whatever else its model derives from it. The sound
// speed comes in two forms, which are two types, so that neither can be taken for the other.
#pragma once

#include "shockmix/core/regular.hpp"
#include "shockmix/core/vec.hpp"

namespace shockmix {

/// Says what one component of a model's state vector is.
enum class Variable { mass, momentum, energy, eos_term, fraction };

/// Water holds thousands of times as much energy for its p_inf as for a pressure of 1 bar, which a float would hardly
/// resolve. So a model may store the total energy less an offset that is linear in its advected fractions. Its cells
/// then derive from this record, and its jumps and fluxes count from the offset too.
template <class V> struct WithEnergyOffset { V energy_offset; };
struct WithWholeEnergy {};

template <class Model> inline constexpr bool offsets_energy =
    std::is_base_of_v<WithEnergyOffset<typename Model::Value>, typename Model::Cell>;

/// Returns rho E, whatever the model stores.
template <class Model, class Cell> SHOCKMIX_INLINE typename Model::Value total_energy(const Cell& cell) {
  if constexpr (offsets_energy<Model>) return cell.q[Model::energy] + cell.energy_offset;
  else return cell.q[Model::energy];
}

/// The equation of state gives the square of the sound speed. A check and some fluxes need no root of it.
template <class V, class CellState> struct CellWithC2 : CellState { V c2; };

/// The wave solvers need the sound speed itself.
template <class V, class CellState> struct CellWithC : CellState { V c; };

template <class V, class CellState>
SHOCKMIX_INLINE CellWithC<V, CellState> with_sound_speed(const CellWithC2<V, CellState>& cell) {
  return {static_cast<const CellState&>(cell), regular_root(cell.c2)};
}

/// A cell is admissible if it has a real sound speed. Its pressure may have either sign, as a liquid bears tension.
template <class V, class CellState> SHOCKMIX_INLINE auto admissible(const CellWithC2<V, CellState>& cell) {
  return is_positive(cell.c2);
}
template <class V, class CellState> SHOCKMIX_INLINE auto admissible(const CellWithC<V, CellState>& cell) {
  return is_positive(cell.c);
}

/// Returns a cell's state with velocity and pressure in place of momentum and energy.
template <int Momentum, class Cell> SHOCKMIX_INLINE auto primitive_layout(const Cell& cell) {
  auto w = cell.q;
  constexpr int dim = decltype(cell.velocity)::size;
  for (int d = 0; d < dim; ++d) w[Momentum + d] = cell.velocity[d];
  w[Momentum + dim] = cell.p;
  return w;
}

}  // namespace shockmix
