#include "initial/stored/dataset_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/storage/format.hpp"

namespace shockmix {
namespace {

const Words derived_names = {"speed", "sound_speed", "thermal_energy", "temperature", "vorticity",
                             "time",  "xdmf/",       "blocks/",        "max_pressure"};

/// Hands out each of a file's names at most once.
class NamePool {
 public:
  explicit NamePool(const h5::File& file) : left_(file.names()) {}

  std::optional<Column> take_exact(const std::string& name) {
    const auto found = std::find(left_.begin(), left_.end(), name);
    if (found == left_.end()) return {};
    left_.erase(found);
    return Column{name};
  }

  /// Takes the first of these names, or else the one dataset that has any of them in some spelling.
  std::optional<Column> take(const Words& names) {
    if (std::optional<Column> exact = take_exact(names[0])) return exact;
    const Words found = spellings_of(names);
    if (found.size() > 1) {
      throw std::runtime_error(fmt::format("its datasets {} could each be {}; give the right one that name",
                                           listed(found, "and"), names[0]));
    }
    return found.empty() ? std::nullopt : take_exact(found[0]);
  }

  Column require(const std::string& name) {
    if (const std::optional<Column> found = take({name})) return *found;
    throw std::runtime_error(fmt::format("it has no dataset {}{}", name, others()));
  }

  Words spellings_of(const Words& names) const {
    Words found;
    std::copy_if(left_.begin(), left_.end(), std::back_inserter(found), [&](const std::string& held) {
      return std::any_of(names.begin(), names.end(), [&](const auto& name) { return folded(name) == folded(held); });
    });
    return found;
  }

  std::string others() const { return left_.empty() ? "" : "; its other names are " + listed(left_, "and"); }
  const Words& left() const { return left_; }

 private:
  Words left_;
};

/// Exact names go first, as those of materials may differ only in case.
FractionColumns take_fractions(NamePool& pool, const std::string& prefix, const Words& materials) {
  FractionColumns columns;
  for (const std::string& name : materials) columns.of.push_back(pool.take_exact(dataset_name(prefix + name)));
  for (std::size_t k = 0; k < materials.size(); ++k) {
    if (!columns.of[k]) columns.of[k] = pool.take({dataset_name(prefix + materials[k])});
  }
  return columns;
}

std::string shape_text(const h5::Extent& shape) { return fmt::format("[{}]", fmt::join(shape, ", ")); }

/// A vector has its components along the first or the last axis, and may have all three in a flow of fewer dimensions.
void take_vector(const h5::File& file, Column vector, DatasetNames& names) {
  const h5::Extent shape = file.dataset(vector.dataset).shape();
  if (names.dim() == 1 && shape == names.shape) {
    names.velocity[0] = vector;
    return;
  }
  const auto fits = [&](bool leads) {
    return shape.size() == names.shape.size() + 1 &&
           std::equal(names.shape.begin(), names.shape.end(), shape.begin() + (leads ? 1 : 0)) &&
           clamp<Index>(leads ? shape.front() : shape.back(), names.dim(), 3) == (leads ? shape.front() : shape.back());
  };
  if (fits(true) == fits(false)) {
    throw std::runtime_error(
        fmt::format("its dataset {} is shaped {} and its density {}, so its components are not plain; store them as "
                    "velocity_x and so on",
                    vector.dataset, shape_text(shape), shape_text(names.shape)));
  }
  for (int axis = 0; axis < names.dim(); ++axis) names.velocity[axis] = Column{vector.dataset, axis, fits(true)};
}

/// The letters v and w have other meanings too, so they count only after u.
void take_velocity(const h5::File& file, NamePool& pool, DatasetNames& names) {
  const Words u = pool.spellings_of({"u"});
  const bool u_is_vector = u.size() == 1 && file.dataset(u[0]).shape().size() > names.shape.size();
  bool any = false;
  for (int axis = 0; axis < names.dim(); ++axis) {
    const std::string x = axis_names[axis];
    Words forms = {"velocity_" + x, x + "_velocity", "velocity" + x};
    for (const std::string stem : {"vel", "v", "u"}) forms = concat(forms, Words{stem + x, stem + '_' + x});
    if (!u.empty() && !u_is_vector) forms.emplace_back(1, "uvw"[axis]);
    names.velocity[axis] = pool.take(forms);
    any = any || names.velocity[axis];
  }
  if (const std::optional<Column> vector = any ? std::nullopt : pool.take({"velocity", "vel", "u"}))
    take_vector(file, *vector, names);
}

}  // namespace

bool FractionColumns::is_complete() const { return std::count(of.begin(), of.end(), std::nullopt) <= 1; }

DatasetNames::DatasetNames(const h5::File& file, const Words& materials) {
  NamePool pool(file);
  density = pool.require("density");
  shape = file.dataset(density.dataset).shape();
  const auto is_count = [](Index count) { return count >= 1 && count <= INT32_MAX; };
  if (shape.empty() || shape.size() > 3 || !std::all_of(shape.begin(), shape.end(), is_count))
    throw std::runtime_error(
        fmt::format("its density is shaped {}, and needs cells along 1 to 3 axes", shape_text(shape)));
  pressure = pool.require("pressure");
  uncut_pressure = pool.take_exact("uncut_pressure");
  solid = pool.take_exact("solid");
  for (int axis = 0; axis < dim(); ++axis)
    coordinates[axis] = pool.take(dim() == 1 ? Words{"x", "r", "radius"} : Words{axis_names[axis]});
  take_velocity(file, pool, *this);
  by_volume = take_fractions(pool, "volume_fraction_", materials);
  by_mass = take_fractions(pool, "mass_fraction_", materials);
  if (!by_volume.is_complete() && !by_mass.is_complete()) {
    throw std::runtime_error("it needs a dataset volume_fraction_NAME for all but one of " + listed(materials, "and") +
                             pool.others());
  }
  for (const Column& column : fields()) {
    const h5::Extent own = file.dataset(column.dataset).shape();
    if (column.component >= 0 || own == shape) continue;
    throw std::runtime_error(fmt::format("its dataset {} is shaped {}, and its density {}", column.dataset,
                                         shape_text(own), shape_text(shape)));
  }
  std::remove_copy_if(pool.left().begin(), pool.left().end(), std::back_inserter(unused), [&](const std::string& name) {
    return file.has_attribute("format_version") && contains(derived_names, name);
  });
  for (const FractionColumns* fractions : {&by_volume, &by_mass}) {
    for (const std::optional<Column>& column : fractions->of) {
      if (column && !fractions->is_complete()) unused.push_back(column->dataset);
    }
  }
}

std::vector<Column> DatasetNames::fields() const {
  std::vector<std::optional<Column>> all = {density,     pressure,    uncut_pressure, solid,
                                            velocity[0], velocity[1], velocity[2]};
  all.insert(all.end(), by_volume.of.begin(), by_volume.of.end());
  all.insert(all.end(), by_mass.of.begin(), by_mass.of.end());
  std::vector<Column> held;
  for (const std::optional<Column>& column : all) {
    if (column) held.push_back(*column);
  }
  return held;
}

}  // namespace shockmix
