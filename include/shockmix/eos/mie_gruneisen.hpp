// This file is the interface of an equation of state. Every one has the Mie-Grüneisen form
//
//     p = p_ref(rho) + G(rho) rho (e - e_ref(rho)),
//
// and is a small, trivially copyable struct that is listed in eos.hpp. It has four members.
//
// - `reference(rho)` is a template on the value type V, for host and device, and returns the MieGruneisen<V> at rho.
// - `max_density()` returns the density at which it becomes singular, or infinity.
// - `rest_density()` returns its rho0, or 0 if it has none.
// - `names()` is static, and returns its EosNames: how case files name it, and how each name's constants are read.
#pragma once

#include <functional>
#include <vector>

#include "shockmix/core/math.hpp"

namespace shockmix {

/// Holds the terms of rho e = g p - P + W at one density (Shyue 2001), and their derivatives by density.
template <class V> struct MieGruneisen {
  V g, P, W;        ///< 1/G, p_ref/G and rho e_ref
  V phi, chi, psi;  ///< g', P' and W'

  SHOCKMIX_INLINE V energy(V p) const { return g * p - P + W; }
  SHOCKMIX_INLINE V pressure(V rho_e) const { return (rho_e + P - W) / g; }
  /// Returns the bulk modulus, rho c^2.
  SHOCKMIX_INLINE V bulk_modulus(V rho, V p) const { return (energy(p) + p - rho * (phi * p - chi + psi)) / g; }
};

/// Hands an equation of state its constants, checked. A `fallback` makes the constant optional.
class ConstantReader {
 public:
  virtual ~ConstantReader() = default;
  virtual double any(const char* name, double fallback = not_a_number) = 0;
  virtual double above(const char* name, double bound) = 0;
  virtual double at_least(const char* name, double bound) = 0;
  virtual double other_than(const char* name, double singular) = 0;
};

/// Pairs a value of a material's `eos` key with the function that reads its constants.
template <class Kind> struct EosName {
  const char* name;
  std::function<Kind(ConstantReader&)> read;
};
template <class Kind> using EosNames = std::vector<EosName<Kind>>;

}  // namespace shockmix
