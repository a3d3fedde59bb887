// This file states what the kernels ask of a model, and has the compiler check it. tests/riemann/contract_test.cpp
// defines the smallest complete model, and is the place to start a new one from.
//
// A model is a class template on a value type V, which is a number on a GPU and in tests, and a SIMD pack of numbers
// on a CPU. So its formulas write V(0.5) for a constant and select(condition, a, b) for a branch. It is built on the
// host and copied to the device, so it holds plain data. Its functions are SHOCKMIX_INLINE, and const or static; those
// that are written with `Model::` below must be static.
//
// A model never sees a direction. The kernels turn each state so that its first momentum is normal to the face.
//
// Each check returns true, for use in a static_assert. If a member is missing, the compiler names it and points at the
// line that asks for it. What one Riemann solver or flux asks besides is stated beside that solver or flux.
#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

namespace contract {

/// Stands for a value of type T inside decltype. It has no definition.
template <class T> const T& some();

/// Says whether an expression's type is the wanted one, apart from const and reference.
template <class Wanted, class Found> inline constexpr bool is = std::is_same_v<Wanted, std::decay_t<Found>>;

/// A record consists of values V and nothing else, so that scratch memory and select() can treat it as a row of them.
/// The compiler can check only that it owns nothing and has a fitting size.
template <class V, class Record> inline constexpr bool is_record = std::is_trivially_destructible_v<Record> &&
                                                                   sizeof(Record) % sizeof(V) == 0;

/// Says whether a state holds masses, then `dim` momenta, then the energy, and then only variables of other kinds.
template <class Model> constexpr bool has_ordered_state() {
  for (int k = 0; k < Model::n_vars; ++k) {
    const Variable kind = Model::kind(k);
    if ((kind == Variable::mass) != (k < Model::momentum)) return false;
    if ((kind == Variable::momentum) != (k >= Model::momentum && k < Model::energy)) return false;
    if ((kind == Variable::energy) != (k == Model::energy)) return false;
  }
  return Model::momentum > 0 && Model::energy == Model::momentum + Model::dim && Model::energy < Model::n_vars;
}

}  // namespace contract

template <class Model> using IntegrandsOf =
    decltype(contract::some<Model>().integrands(contract::some<typename Model::Cell>()));

/// Checks what every method asks of a model.
///
/// Types:
/// - `Value` is V, and `With<W>` is the same model on the value type W.
/// - `State` is Vec<V, n_vars>. It holds the masses, the momenta and the total energy, each per volume and in that
///   order, and then whatever else the model carries. The energy may count from an offset: see WithEnergyOffset.
/// - `Cell` and `WaveCell` are CellWithC2 and CellWithC of one record. That record holds the state `q`, the `velocity`,
///   the pressure `p`, and any other values V that the model wants to derive only once.
///
/// Constants:
/// - `dim` is the number of velocity components, and `axes` is the number of axes along which the flow may vary.
/// - `n_materials` is the most materials that the model can hold. A case may have fewer.
/// - `n_masses` is the number of masses that the history adds up: one for each material, or one for all.
/// - `n_vars` is the length of a state, in which `momentum` and `energy` are the positions of the normal momentum and
///   of the total energy.
///
/// Functions:
/// - `Model(materials)` takes the constants that it needs from the case's Materials. Only the host calls it.
/// - `Model::kind(k)` is constexpr, and says what Variable component k of a state is.
/// - `Model::density(q)` returns the total density of a state.
/// - `cons_to_prim(q)` returns the Cell of a state. For a state that is not physical, its `c2` must not be a positive
///   number: that is how the kernels find bad cells.
/// - `prim_to_cons(primitive)` returns the state of a Primitive. It is called only where V is a number.
/// - `sample(cell)` returns an OutputCell with the fractions, the masses and the thermal energy; the caller adds the
///   velocity, the pressure and the sound speed. It too is called only where V is a number.
/// - `relax(q)` imposes on a state whatever the model demands after each update. It may just return the state.
/// - `nonconservative(cell)` returns the vector n in q_t + div(q u + pressure terms) = n div u. It is zero for a
///   conserved variable, and the variable itself for one that is only advected.
/// - `energy_per_pressure(cell)` returns the derivative of rho e by p with all else held, for the pressure floor.
/// - `integrands(cell)` returns what the history adds up. Refinement also finds interfaces by its volume fractions.
///
/// A function that takes a cell must take both kinds, so its parameter is the record that they have in common.
template <class Model> constexpr bool check_model() {
  using namespace contract;
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;
  using WaveCell = typename Model::WaveCell;

  static_assert(std::is_constructible_v<Model, const Materials&>, "A model must be constructible from Materials.");
  static_assert(std::is_trivially_copyable_v<Model>, "A model is copied to the device, so it must be plain data.");
  static_assert(is<Model, typename Model::template With<V>> && is<float, typename Model::template With<float>::Value>,
                "Model::With<W> must be the same model on the value type W.");

  static_assert(1 <= Model::axes && Model::axes <= Model::dim && Model::dim <= 3,
                "A model must have 1 <= axes <= dim <= 3.");
  static_assert(1 <= Model::n_materials && Model::n_materials <= max_materials,
                "Model::n_materials must lie between 1 and max_materials.");
  static_assert(Model::n_masses == 1 || Model::n_masses == Model::n_materials,
                "Model::n_masses must be 1 or n_materials.");
  static_assert(is<Vec<V, Model::n_vars>, State>, "Model::State must be Vec<Value, n_vars>.");
  static_assert(has_ordered_state<Model>(),
                "Model::kind(), momentum and energy must describe masses, then dim momenta, then the energy.");

  static_assert(is<State, decltype(some<Cell>().q)> && is<Vec<V, Model::dim>, decltype(some<Cell>().velocity)> &&
                    is<V, decltype(some<Cell>().p)> && is<V, decltype(some<Cell>().c2)>,
                "Model::Cell must hold State q, Vec<Value, dim> velocity, Value p and Value c2.");
  static_assert(is<WaveCell, decltype(with_sound_speed(some<Cell>()))>,
                "Model::Cell and Model::WaveCell must be CellWithC2 and CellWithC of the same record.");
  static_assert(is_record<V, Cell>, "Model::Cell must consist of values of the type Value and nothing else.");

  static_assert(is<V, decltype(Model::density(some<State>()))>, "Model::density(State) must return a Value.");
  static_assert(is<Cell, decltype(some<Model>().cons_to_prim(some<State>()))>,
                "A model's cons_to_prim(State) must return a Cell.");
  static_assert(is<State, decltype(some<Model>().prim_to_cons(some<Primitive>()))>,
                "A model's prim_to_cons(Primitive) must return a State.");
  static_assert(is<OutputCell, decltype(some<Model>().sample(some<WaveCell>()))>,
                "A model's sample(cell) must return an OutputCell.");
  static_assert(is<State, decltype(some<Model>().relax(some<State>()))>, "A model's relax(State) must return a State.");
  static_assert(is<State, decltype(some<Model>().nonconservative(some<Cell>()))> &&
                    is<State, decltype(some<Model>().nonconservative(some<WaveCell>()))>,
                "A model's nonconservative(cell) must return a State.");
  static_assert(is<V, decltype(some<Model>().energy_per_pressure(some<Cell>()))>,
                "A model's energy_per_pressure(cell) must return a Value.");
  static_assert(std::is_base_of_v<Integrands<V, Model::n_masses, Model::n_materials, Model::dim>, IntegrandsOf<Model>>,
                "A model's integrands(cell) must return Integrands<Value, n_masses, n_materials, dim>.");
  return true;
}

/// Checks all of the above, and what the Runge-Kutta method asks besides.
///
/// - `primitives(cell)` returns the variables that are reconstructed. They are laid out as a state, with the
///   velocity in place of the momentum and the pressure in place of the energy.
/// - `prim_to_cell(w)` returns the Cell that has those primitives, as cons_to_prim() would give it.
/// - `fraction` is the position of the first fraction. The fractions follow the energy and end the state, so a model
///   that stores none has fraction == n_vars.
/// - `advects_fractions()` says whether they obey a_t + u . grad a = 0. If not, they are conserved, as rho Y is.
/// - `has_partial_densities` says whether the state holds each material's mass. It decides which fluxes are compiled
///   for the model, and so what they ask of it: see Suits in riemann/fluxes/flux.hpp.
/// - `all_linear` says whether rho e is linear in the masses and the fractions at a fixed pressure. A model for which
///   it is not also gives `limit_own_densities()`, as FiveEquation does.
template <class Model> constexpr bool check_runge_kutta_model() {
  static_assert(check_model<Model>());
  using namespace contract;
  using V = typename Model::Value;
  using State = typename Model::State;
  using Cell = typename Model::Cell;

  static_assert(is<State, decltype(some<Model>().primitives(some<Cell>()))>,
                "A model's primitives(cell) must return a State.");
  static_assert(is<Cell, decltype(some<Model>().prim_to_cell(some<State>()))>,
                "A model's prim_to_cell(State) must return a Cell.");
  static_assert(Model::fraction == Model::energy + 1, "The Runge-Kutta method needs the fractions after the energy.");
  static_assert(is<bool, decltype(some<Model>().advects_fractions())>,
                "A model's advects_fractions() must return a bool.");
  static_assert(is<bool, decltype(Model::has_partial_densities)>, "Model::has_partial_densities must be a bool.");
  if constexpr (!Model::all_linear) {
    using Limit = Vec<V, 1> (*)(const Vec<V, 1>&, const Vec<V, 1>&);
    static_assert(is<State, decltype(some<Model>().limit_own_densities(some<State>(), some<State>(), some<State>(),
                                                                       some<State>(), some<V>(), some<Limit>()))>,
                  "A model that is not all_linear must have limit_own_densities(), which returns the limited jumps.");
  }
  return true;
}

/// Checks what the star states of the HLLC solver ask of a model.
///
/// - `Acoustic` is a Vec of the leading components of a state, as far as the last that an acoustic wave changes.
/// - `Model::compress(cell, strain, du)` returns the Acoustic jump in a cell's state when its density grows by the
///   factor 1 + strain and its normal velocity by du. The solver fills in the normal momentum and the energy.
template <class Model> constexpr bool check_acoustic_model() {
  using namespace contract;
  using V = typename Model::Value;
  using Acoustic = typename Model::Acoustic;

  static_assert(
      is<Vec<V, Acoustic::size>, Acoustic> && Model::energy < Acoustic::size && Acoustic::size <= Model::n_vars,
      "Model::Acoustic must be a Vec of a state's leading components, at least as far as the energy.");
  static_assert(is<Acoustic, decltype(Model::compress(some<typename Model::WaveCell>(), some<V>(), some<V>()))>,
                "Model::compress(cell, strain, du) must return an Acoustic.");
  return true;
}

/// Checks what every method asks of a model, and what wave propagation asks besides, whatever its Riemann solver.
///
/// - The first-order fallback is always HLLC, so the model must pass check_acoustic_model().
/// - `dilatation(cell)` returns the state that a cell loses per unit of div u. It is the source term of radial flow.
/// - `all_linear` is as check_runge_kutta_model() states it. It may be false for any model, which only costs a GPU
/// time.
template <class Model> constexpr bool check_wave_propagation_model() {
  static_assert(check_model<Model>() && check_acoustic_model<Model>());
  using namespace contract;

  static_assert(is<typename Model::State, decltype(some<Model>().dilatation(some<typename Model::Cell>()))>,
                "A model's dilatation(cell) must return a State.");
  static_assert(is<bool, decltype(Model::all_linear)>, "Model::all_linear must be a bool.");
  return true;
}

}  // namespace shockmix
