#pragma once

#include "domain/domain.hpp"

namespace shockmix {

/// Takes the state into a frame that moves faster by `gain`. That is Galileo's exact map:
///
///     rho E += gain . (rho gain/2 - rho u),    rho u -= rho gain.
template <class Real> void boost(Domain<Real>& domain, const Point& gain);

}  // namespace shockmix
