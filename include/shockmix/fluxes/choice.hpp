// The dispatch point for fluxes. The choice is one branch, the same in every lane, so all share a kernel.
#pragma once

#include "shockmix/fluxes/hllc.hpp"
#include "shockmix/fluxes/movers.hpp"
#include "shockmix/fluxes/ricca.hpp"
#include "shockmix/fluxes/roe.hpp"
#include "shockmix/fluxes/splitting.hpp"
#include "shockmix/solvers/kind.hpp"

namespace shockmix {

/// Only pairings that are listed get here, so a flux that a model cannot have is never asked for.
template <class Model, class Cell>
SHOCKMIX_INLINE Transfer<Model> chosen_flux(SolverKind kind, const Model& model, const Cell& l, const Cell& r) {
  if (kind == SolverKind::ricca) return ricca(model, l, r);
  if constexpr (!Model::has_partial_densities) {
    if (kind == SolverKind::movers_1) return movers_1(model, l, r);
    if (kind == SolverKind::movers_n) return movers_n(model, l, r);
    if (kind == SolverKind::movers_plus) return movers_plus(model, l, r);
    if (kind == SolverKind::roe) return roe(model, l, r);
    if (kind == SolverKind::steger_warming) return steger_warming(model, l, r);
    if (kind == SolverKind::van_leer) return van_leer(model, l, r);
  } else {
    if (kind == SolverKind::hllc) return hllc(model, l, r);
  }
  return rusanov(model, l, r);
}

}  // namespace shockmix
