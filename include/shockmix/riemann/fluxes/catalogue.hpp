// This file lists every flux. A new one needs its #include and its place in `Fluxes`.
#pragma once

#include "shockmix/riemann/fluxes/flux_list.hpp"
#include "shockmix/riemann/fluxes/hllc.hpp"
#include "shockmix/riemann/fluxes/movers.hpp"
#include "shockmix/riemann/fluxes/ricca.hpp"
#include "shockmix/riemann/fluxes/roe.hpp"
#include "shockmix/riemann/fluxes/rusanov.hpp"
#include "shockmix/riemann/fluxes/splitting.hpp"

namespace shockmix {

/// The first that suits a model is its default, so a new one goes last.
using Fluxes = FluxList<HllcFlux, Ricca, Rusanov, Movers1, MoversN, MoversPlus, RoeFlux, StegerWarming, VanLeer>;

}  // namespace shockmix
