#include "initial/stored/file_source.hpp"

#include <fmt/format.h>

#include "initial/stored/open_file.hpp"

namespace shockmix {
namespace {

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
      const double volume = open.embedding.add({transfer_for(materials), extent, open.resolution}, box, mean);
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
      open_->warn_of_datasets(materials, needs_each_mass, all);
      if (is_first_ && open_->embedding.adds_axes()) open_->warn_of_edges(transfer_for(materials), grid_, all);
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
