#include "support/units.hpp"

#include <fnmatch.h>

namespace shockmix {
namespace {

struct QuantityUnit {
  const char *pattern, *unit;
};

/// A quantity that is not listed here has no unit. The patterns are those of fnmatch(3), and a * stands for
/// a name of the user's. Masses, volumes, momenta and energies are left out, as their units depend on the geometry.
constexpr QuantityUnit quantity_units[] = {
    // These are the axes and the fields.
    {"[xyz]", "m"},
    {"density", "kg/m³"},
    {"pressure", "Pa"},
    {"uncut_pressure", "Pa"},
    {"velocity_[xyz]", "m/s"},
    {"speed", "m/s"},
    {"sound_speed", "m/s"},
    {"vorticity", "1/s"},
    {"thermal_energy", "J/kg"},
    {"temperature", "K"},
    // These are the columns of a history.
    {"time", "s"},
    {"dt", "s"},
    {"max_pressure", "Pa"},
    {"probe_*_pressure", "Pa"},
    {"probe_*_density", "kg/m³"},
    {"probe_*_velocity_[xyz]", "m/s"},
    {"front_*_position", "m"},
    {"front_*_speed", "m/s"},
    {"region_*_centroid_[xyz]", "m"},
    {"region_*_lower_[xyz]", "m"},
    {"region_*_upper_[xyz]", "m"},
    {"region_*_extent_[xyz]", "m"},
    {"region_*_circulation", "m²/s"},
    {"region_*_max_pressure", "Pa"},
    // A study adds these columns.
    {"events.*", "s"},
    {"extremes.*.time_of_m??", "s"},
    {"fronts.*.speed", "m/s"}};

}  // namespace

std::string unit_of(const std::string& quantity) {
  std::string found;
  for (const auto& [pattern, unit] : quantity_units) {
    if (fnmatch(pattern, quantity.c_str(), 0) == 0) found = unit;
  }
  return found;
}

}  // namespace shockmix
