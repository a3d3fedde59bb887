#include "initial/stored/file_source.hpp"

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

/// This is all that can be known of a file without the case's equations of state.
struct OpenFile {
  OpenFile(const Path& path, const Placement& given, const Grid& grid, const Words& materials)
      : file(open_snapshot(path)),
        names(file, materials),
        placement(completed(given, file)),
        embedding(grid, names.dim(), placement),
        root{read_axes(file, names, embedding.file_grid(), !embedding.adds_axes(), warnings)},
        mesh(file, names, root.axes, embedding.file_grid().geometry, warnings),
        resolution(mesh.resolution()) {}

  /// Calls visit(density, fractions) for the cells at the root, until it returns false.
  template <class Visit> void scan(const Visit& visit) const {
    const FractionColumns& columns = names.by_volume.is_complete() ? names.by_volume : names.by_mass;
    bool goes_on = true;
    for_each_slab(root.cells(), [&](const CellBox& slab) {
      if (!goes_on) return;
      const Values density = read_column(file, names.density, names.dim(), root, slab);
      const std::vector<PerMaterial> fractions = read_fractions(file, columns, names.dim(), root, slab);
      for (std::size_t n = 0; goes_on && n < density.size(); ++n) goes_on = visit(density[n], fractions[n]);
    });
  }

  Words warnings;  ///< Each goes on from the file's name.
  h5::File file;
  DatasetNames names;
  Placement placement;
  Embedding embedding;
  Patch root;
  StoredMesh mesh;
  double resolution;
};

class FileSource : public StateSource {
 public:
  FileSource(Path path, const Placement& placement, const Grid& grid, Words materials, bool is_first)
      : path_(std::move(path)),
        placement_(placement),
        grid_(grid),
        materials_(std::move(materials)),
        is_first_(is_first) {}

  const Path& path() const override { return path_; }

  Part part_in(const Materials& materials, const Bounds& box) const override {
    try {
      if (!opens()) throw std::runtime_error(*failure_);
      const OpenFile& open = *open_;
      if (!open.embedding.adds_axes()) require_within(open.embedding.image(box).center());
      const Bounds extent = may_leave_gaps() ? open.mesh.extent() : Bounds{filled<3>(-infinity), filled<3>(infinity)};
      ConservativeMean mean(materials);
      const double volume = open.embedding.add(transfer_for(materials), box, extent, open.resolution, mean);
      if (mean.volume() == 0) return {{}, 0};
      Part part{mean.result(), mean.volume() > (1 - 1e-12) * volume ? 1 : mean.volume() / volume};
      if (box.size()[0] == 0) part.state.pressure = max(part.state.pressure, materials.guards.least_pressure);
      return part;
    } catch (const std::runtime_error& error) {
      throw std::invalid_argument(fmt::format("{} cannot be used: {}", path_.string(), error.what()));
    }
  }

  bool may_leave_gaps() const override { return !is_first_ && opens() && open_->embedding.adds_axes(); }

  double typical_density(int material) const override {
    double purest = 0, found = 0;
    if (!opens()) return 0;
    try {
      open_->scan([&](double density, const PerMaterial& fractions) {
        if (fractions[material] > purest) std::tie(purest, found) = std::pair(fractions[material], density);
        return purest < 1;
      });
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): part_in() names the cause.
    }
    return found;
  }

  double resolution() const override { return opens() ? open_->resolution : 0; }

  std::optional<Point> center() const override {
    if (placement_.center) return placement_.center;
    return opens() && open_->embedding.is_round() ? std::optional(Point{}) : std::nullopt;
  }

  Words warnings(const Materials& materials, bool needs_each_mass) const override {
    if (!opens()) return {};
    Words all = open_->warnings;
    try {
      warn_of_datasets(materials, needs_each_mass, all);
      warn_of_placement(materials, all);
    } catch (const std::runtime_error&) {  // NOLINT(bugprone-empty-catch): part_in() names the cause.
    }
    for (std::string& warning : all) warning.insert(0, path_.string() + ' ');
    return all;
  }

 private:
  bool opens() const {
    try {
      if (!open_ && !failure_) open_.emplace(path_, placement_, grid_, materials_);
    } catch (const std::runtime_error& error) {
      failure_ = error.what();
    }
    return !failure_;
  }

  /// The file is looked at before the scheme is chosen, and again with the cut-off that the scheme brings.
  const Transfer& transfer_for(const Materials& materials) const {
    const auto same = [](const Guards& a, const Guards& b) {
      return a.tames_faces == b.tames_faces && a.least_pressure == b.least_pressure;
    };
    if (!transfer_ || !same(cells_->materials().guards, materials.guards))
      transfer_.emplace(cells_.emplace(open_->file, open_->names, open_->mesh, materials));
    return *transfer_;
  }

  void require_within(const Point& x) const {
    for (int axis = 0; axis < grid_.dim; ++axis) {
      const StoredAxis& own = open_->root.axes[axis];
      const double slack = 0.01 * (own.upper() - own.lower()) / own.cells();
      if (x[axis] >= own.lower() - slack && x[axis] <= own.upper() + slack) continue;
      throw std::runtime_error(fmt::format("its cells reach only from {} = {:.7g} to {:.7g}, in its own coordinates",
                                           axis_names[axis], own.lower(), own.upper()));
    }
  }

  void warn_of_datasets(const Materials& materials, bool needs_each_mass, Words& all) const {
    const DatasetNames& names = open_->names;
    const bool is_snapshot = geometry_of(open_->file).has_value();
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
    open_->scan([&](double, const PerMaterial& fractions) {
      return pure = *std::max_element(fractions.at, fractions.at + max_materials) > 1 - 1e-10;
    });
    if (pure) return;
    const char* lacking = lacks_mass ? "mass_fraction" : "volume_fraction";
    all.push_back(
        fmt::format("has no {0}_NAME, so the materials in a mixed cell count as equally compressed, and the {1} "
                    "of each may not carry over. Add {0} to output.fields in the run that writes it",
                    lacking, lacks_mass ? "mass" : "volume"));
  }

  void warn_of_placement(const Materials& materials, Words& all) const {
    const Embedding& embedding = open_->embedding;
    const Geometry own = open_->placement.geometry.value_or(grid_.geometry);
    if (!embedding.adds_axes() && own != grid_.geometry) {
      all.push_back(fmt::format("is {} and the grid is {}, so its profile carries over but its totals do not",
                                geometry_names[int(own)], geometry_names[int(grid_.geometry)]));
    }
    if (!embedding.adds_axes() || !is_first_) return;
    const Bounds wanted = embedding.image(bounds_of(grid_, grid_.all())), &extent = open_->mesh.extent();
    for (int n = 0; n < 2 * open_->names.dim(); ++n) {
      const int axis = n / 2;
      const double end = n % 2 == 0 ? extent.lower[axis] : extent.upper[axis];
      if ((n % 2 == 0 ? end - wanted.lower[axis] : wanted.upper[axis] - end) < open_->resolution / 2) continue;
      Bounds side = extent;
      side.lower[axis] = side.upper[axis] = end;
      const Primitive state = transfer_for(materials).mean(side).result();
      if (state.density() * dot(state.velocity, state.velocity) <= 1e-6 * std::abs(state.pressure)) continue;
      all.push_back(
          fmt::format("ends at {} = {:.7g} with its flow in motion, and that state fills the grid beyond it. "
                      "To have another there, put a region before this one",
                      axis_names[axis], end));
    }
  }

  Path path_;
  Placement placement_;
  Grid grid_;
  Words materials_;
  bool is_first_;
  mutable std::optional<std::string> failure_;
  mutable std::optional<OpenFile> open_;
  mutable std::optional<StoredCells> cells_;
  mutable std::optional<Transfer> transfer_;
};

}  // namespace

SourceFill make_file_source(const Path& path, const Placement& placement, const Grid& grid, const Words& materials,
                            bool is_first) {
  return std::make_shared<FileSource>(path, placement, grid, materials, is_first);
}

}  // namespace shockmix
