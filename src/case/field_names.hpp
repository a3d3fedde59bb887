// The names of a case's fields, in snapshots, pictures and measurements.
#pragma once

#include "case/case.hpp"
#include "case/words.hpp"
#include "shockmix/models/quantity.hpp"

namespace shockmix {

/// Every field that a single cell determines. Temperature is among them if each material has a cv.
WordTable<Quantity> cell_fields(const Problem& problem, const Words& materials);

/// Those and, in 2D and 3D, vorticity.
Words field_names(const Problem& problem, const Words& materials);

/// The fields that `name` stands for: itself, or all of a group such as velocity.
Words fields_in_group(const std::string& name, const Words& fields);
/// The group of fields that says how much of each material a cell holds.
inline std::string share_group(const Problem& problem) {
  return problem.materials.mixing == Mixing::mass_fraction ? "mass_fraction" : "volume_fraction";
}

/// The columns of history.csv.
Words history_columns(const Case& setup);

inline const Words field_groups = {"velocity", "volume_fraction", "mass_fraction"};

}  // namespace shockmix
