// What every model is built from, takes in and gives out, whatever its own state vector holds.
//
// A model is a class template on a value type V: a number, or a SIMD pack of them. It gives
//
//     State, n_vars, momentum, energy   the state vector, whose component `momentum` is normal to the face in hand
//     Cell close(State)                 the state with its `velocity`, pressure `p` and, in `c`, squared sound speed
//     V density(State)
//     State settle(State)               what it imposes on a cell after each update
//     State dilatation(Cell)            the loss of state per unit of div u
//     Amounts amounts(Cell)             what the history adds up
//     State conserve(Primitive), Sample sample(Cell)
//     With<W>                           the same model on another value type
//
// and whatever its Riemann solvers ask for.
#pragma once

#include "shockmix/core/vec.hpp"
#include "shockmix/eos/eos.hpp"

namespace shockmix {

inline constexpr int max_materials = 4;
using PerMaterial = Vec<double, max_materials>;

/// The materials of a case. Entries past `count` repeat the first, so a model may carry more than it is given.
struct Medium {
  int count = 0;
  Vec<Eos, max_materials> eos{};
  PerMaterial typical_density{};  ///< where an absent material's equation of state is evaluated
  PerMaterial cv{};               ///< zero where not given
};

/// Materials side by side in a cell, at one pressure and velocity.
struct Primitive {
  PerMaterial fraction{};  ///< of the volume
  PerMaterial mass{};      ///< per volume of the cell
  Point velocity{};
  double pressure = 0;

  SHOCKMIX_INLINE double density() const { return (mass[0] + mass[1]) + (mass[2] + mass[3]); }
};

/// A cell as the output sees it.
struct Sample : Primitive {
  double sound_speed = 0;
  double thermal_energy = 0;  ///< per mass: e - e_ref
};

/// Amounts per volume. A model that does not conserve each material's mass gives one mass, their sum.
template <class V, int Masses, int Materials, int Dim> struct Amounts {
  Vec<V, Masses> mass;
  Vec<V, Materials> volume;
  Vec<V, Dim> momentum;
  V energy;
};

template <class Model> SHOCKMIX_INLINE typename Model::Cell derive(const Model& model, const typename Model::State& q) {
  typename Model::Cell cell = model.close(q);
  cell.c = sqrt(cell.c);
  return cell;
}

/// For a cell from close() or derive(). Pressure may have either sign: a liquid bears tension.
template <class Cell> SHOCKMIX_INLINE auto admissible(const Cell& cell) { return is_positive(cell.c); }

}  // namespace shockmix
