#include "case/field_names.hpp"

#include <algorithm>

#include "geometry/obstacles.hpp"

namespace shockmix {

WordTable<Quantity> cell_fields(const Problem& problem, const Words& materials) {
  WordTable<Quantity> fields = {{"density", {Quantity::density}}, {"pressure", {Quantity::pressure}}};
  const int count = problem.materials.count;
  for (int axis = 0; axis < problem.grid.dim; ++axis)
    fields.push_back({std::string("velocity_") + axis_names[axis], {Quantity::velocity, axis}});
  for (int k = 0; k < count; ++k) fields.push_back({"volume_fraction_" + materials[k], {Quantity::volume_fraction, k}});
  for (int k = 0; k < count; ++k) fields.push_back({"mass_fraction_" + materials[k], {Quantity::mass_fraction, k}});
  fields.insert(fields.end(), {{"speed", {Quantity::speed}},
                               {"sound_speed", {Quantity::speed_of_sound}},
                               {"thermal_energy", {Quantity::thermal_energy}},
                               {"uncut_pressure", {Quantity::uncut_pressure}}});
  const double* cv = problem.materials.cv.at;
  if (std::all_of(cv, cv + count, [](double value) { return value > 0; }))
    fields.push_back({"temperature", {Quantity::temperature}});
  return fields;
}

Words field_names(const Problem& problem, const Words& materials) {
  Words names = words_of(cell_fields(problem, materials));
  if (problem.grid.dim > 1) names.emplace_back("vorticity");
  names.emplace_back("max_pressure");
  if (problem.obstacles) names.emplace_back("solid");
  return names;
}

Words history_columns(const Case& setup) {
  const int dim = setup.problem.grid.dim;
  Words columns = {"step", "time", "dt", "mass"};
  const auto add = [&](const std::string& prefix, const Words& names) {
    for (const std::string& name : names) columns.push_back(prefix + name);
  };
  const Words axes = coordinate_names(dim);
  if (conserves_each_mass(setup.problem)) add("mass_", setup.materials);
  add("volume_", setup.materials);
  add("momentum_", axes);
  add("", {"energy", "max_pressure"});
  for (const Probe& probe : setup.measure.probes) {
    add("probe_" + probe.name, {"_pressure", "_density"});
    add("probe_" + probe.name + "_velocity_", axes);
  }
  for (const Front& front : setup.measure.fronts) columns.push_back(front.column());
  for (const MeasuredRegion& region : setup.measure.regions) {
    add("region_" + region.name, {"_volume", "_mass"});
    for (const char* part : {"_centroid_", "_lower_", "_upper_", "_extent_"}) add("region_" + region.name + part, axes);
    add("region_" + region.name, dim == 2 ? Words{"_circulation", "_max_pressure"} : Words{"_max_pressure"});
  }
  for (std::size_t k = 0; setup.problem.obstacles && k < setup.problem.obstacles->list().size(); ++k)
    add("obstacle_" + setup.problem.obstacles->list()[k].name + "_force_",
        coordinate_names(flat_axes(setup.problem.grid)));
  for (const MeasuredRegion& region : setup.measure.regions) add("region_" + region.name + "_momentum_", axes);
  for (const MeasuredIntegral& integral : setup.measure.integrals) add("integral_", {integral.name});
  for (const MeasuredIntegral& profile : setup.measure.profiles) add("integral_", words_of(profile.integrals));
  for (const Front& front : setup.measure.fronts) add("front_" + front.name, {"_speed"});
  for (const DerivedColumn& derived : setup.measure.derived) columns.push_back(derived.name);
  return columns;
}

Words interface_fields(const Case& setup) {
  Words fields;
  for (std::size_t k = 1; k < setup.materials.size(); ++k)
    fields.push_back(share_group(setup.problem) + '_' + setup.materials[k]);
  return fields;
}

Words sources_of(const std::string& name, const Case& setup) {
  if (contains(schlieren_views, name)) return {name == "schlieren_pressure" ? "pressure" : "density"};
  return name == "speed" || name == "vorticity"
             ? fields_in_group("velocity", field_names(setup.problem, setup.materials))
             : Words();
}

Words fields_in_group(const std::string& name, const Words& fields) {
  if (!contains(field_groups, name)) return {name};
  Words members;
  std::copy_if(fields.begin(), fields.end(), std::back_inserter(members),
               [&](const std::string& field) { return starts_with(field, name + '_'); });
  return members;
}

}  // namespace shockmix
