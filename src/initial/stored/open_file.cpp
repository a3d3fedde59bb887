#include "initial/stored/open_file.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "geometry/slabs.hpp"
#include "io/storage/format.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

const Words geometry_names = {"cartesian", "axisymmetric", "spherical"};

/// Returns the geometry of the run that wrote a snapshot. A user's file has none.
std::optional<Geometry> geometry_of(const h5::File& file) {
  if (!file.has_attribute("format_version") || !file.has_attribute("case")) return {};
  try {
    const std::string word = Json::parse(file.text("case")).at("grid").value("geometry", geometry_names[0]);
    const auto found = std::find(geometry_names.begin(), geometry_names.end(), word);
    return found == geometry_names.end() ? std::nullopt : std::optional(Geometry(found - geometry_names.begin()));
  } catch (const std::exception&) {  // Another program has rewritten the attribute.
    return {};
  }
}

Placement completed(Placement placement, const h5::File& file) {
  if (!placement.geometry) placement.geometry = geometry_of(file);
  return placement;
}

}  // namespace

OpenFile::OpenFile(const Path& path, const Placement& given, const Grid& grid, const Words& materials)
    : file(open_snapshot(path)),
      names(file, materials),
      placement(completed(given, file)),
      embedding(grid, names.dim(), placement),
      root{read_axes(file, names, embedding.file_grid(), !embedding.adds_axes(), warnings)},
      mesh(file, names, root.axes, embedding.file_grid().geometry, warnings),
      resolution(mesh.resolution()) {
  const Geometry own = placement.geometry.value_or(grid.geometry);
  if (embedding.adds_axes() || own == grid.geometry) return;
  warnings.push_back(fmt::format("is {} and the grid is {}, so its profile carries over but its totals do not",
                                 geometry_names[int(own)], geometry_names[int(grid.geometry)]));
}

void OpenFile::scan(const std::function<bool(double, const PerMaterial&)>& visit) const {
  const FractionColumns& columns = names.by_volume.is_complete() ? names.by_volume : names.by_mass;
  bool goes_on = true;
  for_each_slab(root.cells(), [&](const CellBox& slab) {
    if (!goes_on) return;
    const Values density = read_column(file, names.density, names.dim(), root, slab);
    const std::vector<PerMaterial> fractions = read_fractions(file, columns, names.dim(), root, slab);
    for (std::size_t n = 0; goes_on && n < density.size(); ++n) goes_on = visit(density[n], fractions[n]);
  });
}

void OpenFile::warn_of_datasets(const Materials& materials, bool needs_each_mass, Words& all) const {
  const bool is_snapshot = geometry_of(file).has_value();
  Words at_rest;
  for (int axis = 0; axis < names.dim(); ++axis) {
    if (!names.velocity[axis]) at_rest.push_back(std::string("velocity_") + axis_names[axis]);
  }
  if (!names.unused.empty()) all.push_back("has " + listed(names.unused, "and") + ", which shockmix does not read");
  if (!at_rest.empty() && (is_snapshot || !names.unused.empty()))
    all.push_back("has no " + listed(at_rest, "or") + ", which is taken as zero");

  const bool lacks_mass = !names.by_mass.is_complete();
  if (!is_snapshot || !needs_each_mass || (!lacks_mass && names.by_volume.is_complete())) return;
  if (!lacks_mass && materials.mixing != Mixing::gamma_advected) return;
  bool pure = true;
  scan([&](double, const PerMaterial& fractions) {
    return pure = *std::max_element(fractions.at, fractions.at + max_materials) > 1 - 1e-10;
  });
  if (pure) return;
  const char* lacking = lacks_mass ? "mass_fraction" : "volume_fraction";
  all.push_back(
      fmt::format("has no {0}_NAME, so the materials in a mixed cell count as equally compressed, and the {1} "
                  "of each may not carry over. Add {0} to output.fields in the run that writes it",
                  lacking, lacks_mass ? "mass" : "volume"));
}

void OpenFile::warn_of_edges(const Transfer& transfer, const Grid& grid, Words& all) const {
  const Bounds wanted = embedding.image(bounds_of(grid, grid.all())), &extent = mesh.extent();
  for (int n = 0; n < 2 * names.dim(); ++n) {
    const int axis = n / 2;
    const double end = n % 2 == 0 ? extent.lower[axis] : extent.upper[axis];
    if ((n % 2 == 0 ? end - wanted.lower[axis] : wanted.upper[axis] - end) < resolution / 2) continue;
    Bounds side = extent;
    side.lower[axis] = side.upper[axis] = end;
    const Primitive state = transfer.mean(side).result();
    if (state.density() * dot(state.velocity, state.velocity) <= 1e-6 * std::abs(state.pressure)) continue;
    all.push_back(
        fmt::format("ends at {} = {:.7g} with its flow in motion, and that state fills the grid beyond it. "
                    "To have another there, put a region before this one",
                    axis_names[axis], end));
  }
}

}  // namespace shockmix
