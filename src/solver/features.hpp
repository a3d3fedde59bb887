// A feature is anything that some kernels or shortcuts can do and others cannot. Each of those lists the features that
// it supports, so a new feature is refused, and takes no shortcut, until someone has said otherwise.
#pragma once

#include <cstdint>
#include <initializer_list>

#include "solver/problem.hpp"

namespace shockmix {

/// The later of two features that do not go together is the one that an error names.
enum class Feature {
  grid_1d,
  grid_2d,
  grid_3d,
  radial,
  refinement,
  inflow_in_y,
  open_side,
  shaped_ghosts_in_y,
  driven_inflow,
  patch_in_x,
  patch_in_y,
  many_materials,
  curved_eos,
  tait,
  pressure_floor,
  gravity,
  viscosity,
  conduction,
  diffusivity,
  held_wall,
  surface_tension,
  second_order_splitting,
  fifth_order,
  thinc,
  shock_fix,
  safeguards,
  relaxation,
  wood,
  slip_fix_tangential,
  slip_fix_total,
  conservative_form,
  single_precision,
  stretching,
  source,
  obstacle,
  moving_frame,
};

class Features {
 public:
  constexpr Features(std::initializer_list<Feature> members = {}) {
    for (const Feature member : members) bits_ |= std::uint64_t(1) << unsigned(member);
  }

  constexpr bool has(Feature feature) const { return covers({feature}); }
  constexpr bool covers(const Features& others) const { return (others.bits_ & ~bits_) == 0; }
  constexpr Features with(Features others) const {
    others.bits_ |= bits_;
    return others;
  }

 private:
  std::uint64_t bits_ = 0;
};

struct FeatureEntry {
  Feature feature;
  const char* key;   ///< the key of the case at which a refusal points
  const char* name;  ///< as the subject of a sentence
  bool (*is_used_by)(const Problem&);
};

/// Returns an entry for each feature, in their order.
const std::vector<FeatureEntry>& feature_catalogue();

Features features_of(const Problem& problem);

/// Returns the features that no scheme can combine with this one, and that come before it.
Features conflicts_of(Feature feature);

}  // namespace shockmix
