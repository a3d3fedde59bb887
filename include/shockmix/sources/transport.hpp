// These are the coefficients with which momentum, heat and mass diffuse, and what the walls do to that.
#pragma once

#include "shockmix/models/materials.hpp"

namespace shockmix {

/// The sweeps take every wall as one that the flow slips along. Only diffusion sees this.
struct Wall {
  bool no_slip = false;
  Point velocity{};
  double temperature = 0;  ///< zero if no heat passes
};

struct Transport {
  PerMaterial viscosity{}, bulk_viscosity{}, conductivity{};
  double diffusivity = 0;
  Vec<Vec<Wall, 2>, 3> walls{};  ///< indexed as Boundaries are

  /// A plane compression feels the viscosity 4 mu/3 + zeta.
  PerMaterial longitudinal_viscosity() const { return fma(4.0 / 3, viscosity, bulk_viscosity); }
  bool is_viscous() const { return sum(longitudinal_viscosity()) > 0; }
  bool conducts() const { return sum(conductivity) > 0; }
  bool diffuses() const { return is_viscous() || conducts() || diffusivity > 0; }
};

/// A pass of diffusion is stable while dt D sum 2/h^2 is at most 1, where D is the largest of these three
/// diffusivities. Each is a bound that needs no neighbour: a face takes the harmonic mean of its cells, which is at
/// most twice either one's value, and at most that of the most diffusive material.
class Diffusivities {
 public:
  Diffusivities(const Transport& transport, const Materials& materials)
      : viscosity_(transport.longitudinal_viscosity()),
        conductivity_(transport.conductivity),
        cv_(materials.cv),
        of_mass_(2 * margin_for_pressure * transport.diffusivity) {
    for (int k = 0; k < max_materials; ++k) {
      most_viscous_ = max(most_viscous_, viscosity_[k]);
      most_conductive_ = max(most_conductive_, conductivity_[k]);
    }
  }

  /// These take a cell's volume fractions and partial densities.
  template <class V, int N> SHOCKMIX_INLINE V of_momentum(const Vec<V, N>& a, const Vec<V, N>& m) const {
    return min(V(2) * weighted(a, viscosity_), V(most_viscous_)) / sum(m);
  }
  template <class V, int N> SHOCKMIX_INLINE V of_heat(const Vec<V, N>& a, const Vec<V, N>& m) const {
    return most_conductive_ > 0 ? min(V(2) * weighted(a, conductivity_), V(most_conductive_)) / weighted(m, cv_) : V(0);
  }
  SHOCKMIX_INLINE double of_mass() const { return of_mass_; }

  template <class V, int N> SHOCKMIX_INLINE V largest(const Vec<V, N>& a, const Vec<V, N>& m) const {
    return max(max(of_momentum(a, m), of_heat(a, m)), V(of_mass_));
  }

  /// Returns the sum of the materials' values, each times its weight.
  template <class V, int N> SHOCKMIX_INLINE static V weighted(const Vec<V, N>& weights, const PerMaterial& values) {
    return max(dot(weights, make_vec<N>([&](int k) { return V(values[k]); })), V(0));
  }

 private:
  /// A gas that diffuses into a cell brings its enthalpy, and so changes the pressure gamma times as fast as the
  /// volume.
  static constexpr double margin_for_pressure = 1.7;

  PerMaterial viscosity_, conductivity_, cv_;
  double of_mass_, most_viscous_ = 0, most_conductive_ = 0;
};

}  // namespace shockmix
