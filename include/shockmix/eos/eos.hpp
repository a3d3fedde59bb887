// This file lists every equation of state. A new one needs its #include and its place in `Eos`.
#pragma once

#include "shockmix/eos/any_eos.hpp"
#include "shockmix/eos/cochran_chan.hpp"
#include "shockmix/eos/jwl.hpp"
#include "shockmix/eos/linear_shock.hpp"
#include "shockmix/eos/noble_abel_stiffened.hpp"
#include "shockmix/eos/tait.hpp"
#include "shockmix/eos/van_der_waals.hpp"

namespace shockmix {

using Eos = AnyEos<VanDerWaals, NobleAbelStiffened, Tait, Jwl, CochranChan, LinearShock>;

/// Returns a material's van der Waals form, or null if it has none. A Tait liquid gives its stiffened gas.
inline const VanDerWaals* van_der_waals_form(const Eos& eos) {
  const auto* liquid = eos.as<Tait>();
  return liquid ? &liquid->stiffened : eos.as<VanDerWaals>();
}

/// Says whether rho e is linear in density at a fixed pressure and does not vary with it at no pressure, as in ideal,
/// stiffened, Noble-Abel and Tait materials.
inline bool is_linear(const Eos& eos) {
  const VanDerWaals* form = van_der_waals_form(eos);
  return form && form->a == 0 && form->b * form->B == 0;
}

/// Says whether the equation of state has the same tangent at every density.
inline bool is_straight(const Eos& eos) { return is_linear(eos) || eos.as<NobleAbelStiffened>() != nullptr; }

}  // namespace shockmix
