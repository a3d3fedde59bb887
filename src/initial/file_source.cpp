#include "initial/file_source.hpp"

#include <fmt/format.h>

#include "geometry/slabs.hpp"
#include "io/storage/stored_snapshot.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

class FileSource : public StateSource {
 public:
  FileSource(Path path, const Grid& grid, Words materials)
      : path_(std::move(path)), grid_(grid), materials_(std::move(materials)) {}

  Primitive state(const Materials& materials, const Point& x) const override {
    try {
      open();
      return state_at(materials, snapshot_->place(x, grid_));
    } catch (const std::runtime_error& error) {
      throw std::invalid_argument(fmt::format("{} cannot be used: {}", path_.string(), error.what()));
    }
  }

  double typical_density(int material) const override {
    double purest = 0, density = 0;
    try {
      open();
      const Shares& shares = by_volume_.given ? by_volume_ : by_mass_;
      for_each_slab({{}, snapshot_->cells()}, [&](const CellBox& slab) {
        if (purest >= 1) return;
        const Values rho = snapshot_->read("density", slab);
        Vec<Values, max_materials> stored;
        for (int k = 0; k < int(materials_.size()); ++k)
          stored[k] = shares.fields[k].empty() ? Values(rho.size()) : snapshot_->read(shares.fields[k], slab);
        for (std::size_t n = 0; n < rho.size(); ++n) {
          const double share = shares.completed([&](int k) { return stored[k][n]; })[material];
          if (share > purest) std::tie(purest, density) = std::pair(share, rho[n]);
        }
      });
    } catch (const std::runtime_error&) {  // The cause is left for state() to name.
    }
    return density;
  }

 private:
  /// These are the datasets of one kind of fraction. One material may go without: it takes what is left.
  struct Shares {
    Words fields;
    int missing = -1;
    bool given = true;

    template <class F> PerMaterial completed(const F& stored) const {
      PerMaterial shares{};
      for (int k = 0; k < int(fields.size()); ++k) shares[k] = k == missing ? 0 : stored(k);
      if (missing >= 0) shares[missing] = 1 - dot(shares, filled<max_materials>(1.0));
      return shares;
    }
  };

  Shares find_shares(const std::string& prefix) const {
    Shares shares;
    for (const std::string& material : materials_) {
      const bool held = snapshot_->holds(prefix + material);
      if (!held && shares.missing >= 0) shares.given = false;
      if (!held) shares.missing = int(shares.fields.size());
      shares.fields.push_back(held ? prefix + material : "");
    }
    return shares;
  }

  void open() const {
    if (ready_) return;
    snapshot_.emplace(path_);
    if (snapshot_->dim() != grid_.dim)
      throw std::runtime_error(fmt::format("it is {}D, and the grid is {}D", snapshot_->dim(), grid_.dim));
    by_volume_ = find_shares("volume_fraction_");
    by_mass_ = find_shares("mass_fraction_");
    if (!by_volume_.given && !by_mass_.given) {
      throw std::runtime_error("it needs a dataset volume_fraction_NAME for all but one of " +
                               listed(materials_, "and"));
    }
    for (int axis = 0; axis < grid_.dim; ++axis) {
      const std::string name = std::string("velocity_") + axis_names[axis];
      velocity_[axis] = snapshot_->holds(name) ? name : "";
    }
    ready_ = true;
  }

  /// Returns the fractions at a place, brought to a sum of exactly 1.
  PerMaterial read(const Shares& shares, const Point& place) const {
    PerMaterial values = shares.completed([&](int k) { return snapshot_->interpolate(shares.fields[k], place); });
    const double sum = dot(values, filled<max_materials>(1.0));
    for (int k = 0; k < max_materials; ++k) {
      if (!(values[k] > -1e-3 && std::abs(sum - 1) < 1e-3))
        throw std::runtime_error("its fractions must be from 0 to 1, and add up to 1");
      values[k] = max(values[k], 0.0);
    }
    return (1 / dot(values, filled<max_materials>(1.0))) * values;
  }

  Primitive state_at(const Materials& materials, const Point& place) const {
    const double density = snapshot_->interpolate("density", place);
    PerMaterial fraction = by_volume_.given ? read(by_volume_, place) : read(by_mass_, place);
    if (!by_volume_.given) {
      for (int k = 0; k < max_materials; ++k) fraction[k] /= materials.typical_density[k];
      fraction = (1 / dot(fraction, filled<max_materials>(1.0))) * fraction;
    }
    Primitive w = equally_compressed(materials, density, fraction);
    if (by_mass_.given) w.mass = density * read(by_mass_, place);
    w.pressure = snapshot_->interpolate("pressure", place);
    for (int axis = 0; axis < grid_.dim; ++axis)
      w.velocity[axis] = velocity_[axis].empty() ? 0 : snapshot_->interpolate(velocity_[axis], place);
    if (!is_positive(density) || !is_positive(sound_speed(materials, w)) ||
        !std::isfinite(dot(w.velocity, w.velocity))) {
      throw std::runtime_error(fmt::format("density {}, pressure {} and velocity {} are no state of these materials",
                                           density, w.pressure, vector_text(w.velocity, grid_.dim)));
    }
    return w;
  }

  Path path_;
  Grid grid_;
  Words materials_;
  mutable std::optional<StoredSnapshot> snapshot_;
  mutable Shares by_volume_, by_mass_;
  mutable Vec<std::string, 3> velocity_;
  mutable bool ready_ = false;
};

}  // namespace

SourceFill make_file_source(const Path& path, const Grid& grid, const Words& materials) {
  return std::make_shared<FileSource>(path, grid, materials);
}

}  // namespace shockmix
