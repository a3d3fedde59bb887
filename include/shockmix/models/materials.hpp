// These are the types that every model is built from, takes in and gives out, whatever its own state vector holds.
// model.hpp states what a model must do with them.
#pragma once

#include "shockmix/core/tolerance.hpp"
#include "shockmix/core/vec.hpp"
#include "shockmix/eos/eos.hpp"
#include "shockmix/models/cell.hpp"

namespace shockmix {

inline constexpr int max_materials = 4;
using PerMaterial = Vec<double, max_materials>;

/// Says how materials mix in a cell of SingleDensity.
enum class Mixing {
  mass_fraction,       ///< ideal gases at one temperature, with conserved mass fractions
  gamma_advected,      ///< the gamma model in quasi-conservative form, with advected volume fractions
  gamma_conservative,  ///< as Kolluru et al. have it: G and P mix by mass, and a moving interface loses its pressure
};

/// These switch on the parts of GuardedFiveEquation. Every other model has them as they stand here.
struct Guards {
  bool relaxes = false, wood = false;
  bool tames_faces = false;           ///< whether violent faces take another scheme
  double least_pressure = -infinity;  ///< at which the pressure is cut off
  double least_mass = 0;              ///< a material with no more than this partial density counts as absent
  /// Beyond these densities, an equation of state is continued along its tangent.
  PerMaterial thinnest{}, densest{infinity, infinity, infinity, infinity};
};

template <class Model> inline constexpr bool is_guarded = false;

/// Holds the materials of a case. Entries past `count` repeat the first, so a model may carry more than it is given.
struct Materials {
  int count = 0;
  Vec<Eos, max_materials> eos{};
  PerMaterial typical_density{};  ///< where an absent material's equation of state is evaluated
  PerMaterial cv{};               ///< zero where not given
  PerMaterial T0{};               ///< the temperature at the foot of a linear-shock material's Hugoniot
  Mixing mixing = Mixing::gamma_advected;
  Guards guards;

  /// Equations of state are not evaluated beyond this density, which is just short of any singularity. A gas
  /// has no other bound, as its typical density may be that of a near vacuum.
  double densest(int k) const {
    const double near_pole = typical_density[k] + 0.99 * (eos[k].max_density() - typical_density[k]);
    return eos[k].rest_density() > 0 ? min(near_pole, 1e6 * typical_density[k]) : near_pole;
  }
  /// The five-equation model continues an equation of state along its tangent beyond these two densities.
  template <class V = double> double thinnest_evaluated(int k) const {
    return max(Tolerance<V>::least_density * typical_density[k], guards.thinnest[k]);
  }
  double densest_evaluated(int k) const { return min(densest(k), guards.densest[k]); }
};

/// A stored energy counts from this constant, plus these multiples of the stored fractions that follow it.
struct EnergyOffset {
  double constant = 0;
  PerMaterial per_fraction{};
};

/// Describes a cell for any model: materials lie side by side in it, at one pressure and one velocity.
struct Primitive {
  PerMaterial fraction{};  ///< volume fractions
  PerMaterial mass{};      ///< partial densities: masses per volume of the cell
  Point velocity{};
  double pressure = 0;

  SHOCKMIX_INLINE double density() const {
    static_assert(max_materials == 4, "The sum must name every material; its order fixes the bits of initial states.");
    return (mass[0] + mass[1]) + (mass[2] + mass[3]);
  }
};

/// The output sees a cell in this form.
struct OutputCell : Primitive {
  double sound_speed = 0;
  double thermal_energy = 0;  ///< per mass: e - e_ref
  double uncut_pressure =
      0;                    ///< what the energy stands for, where a cut-off that adds none holds the pressure above it
  double max_pressure = 0;  ///< that it has had, if the run keeps that
};

/// The history adds up these quantities, each per volume. A model that does not conserve each material's mass gives
/// one mass, their sum.
template <class V, int Masses, int N, int Dim> struct Integrands {
  Vec<V, Masses> mass;
  Vec<V, N> volume;
  Vec<V, Dim> momentum;
  V energy;
};

/// Divides a total density among the materials, for a model that knows no more. Every material counts as compressed
/// by the same factor from its typical density.
SHOCKMIX_INLINE OutputCell equally_compressed(const Materials& materials, double density, const PerMaterial& fraction) {
  OutputCell s;
  s.fraction = fraction;
  s.mass = make_vec<max_materials>(
      [&](int k) { return k < materials.count ? max(fraction[k], 0.0) * materials.typical_density[k] : 0; });
  const double total = s.density();
  for (int k = 0; k < max_materials; ++k) s.mass[k] = total > 0 ? density * (s.mass[k] / total) : k == 0 ? density : 0;
  return s;
}

/// Returns N fractions that add up to 1. The vector q holds all but the last, from the position `first` on.
template <int N, class V, int M> SHOCKMIX_INLINE Vec<V, N> with_remainder(const Vec<V, M>& q, int first) {
  Vec<V, N> fractions;
  fractions[N - 1] = V(1);
  for (int k = 0; k + 1 < N; ++k) {
    fractions[k] = q[first + k];
    fractions[N - 1] -= fractions[k];
  }
  return fractions;
}

}  // namespace shockmix
