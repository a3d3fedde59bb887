#pragma once

namespace shockmix {

/// Riemann solvers and fluxes.
enum class SolverKind {
  hllc,
  roe,
  two_shock,
  rusanov,
  movers_1,
  movers_n,
  movers_plus,
  ricca,
  steger_warming,
  van_leer
};

}  // namespace shockmix
