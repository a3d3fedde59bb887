#include "initial/stored/stored_cells.hpp"

#include <fmt/format.h>

#include "geometry/slabs.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {
namespace {

constexpr Index most_cells_held = 1 << 20;

/// Brings fractions to a sum of exactly 1. Returns false if they are too far from that to be meant so.
bool normalize(PerMaterial& fractions) {
  const double total = sum(fractions);
  for (double& fraction : fractions.at) {
    if (!(fraction > -1e-3 && std::abs(total - 1) < 1e-3)) return false;
    fraction = max(fraction, 0.0);
  }
  fractions = (1 / sum(fractions)) * fractions;
  return true;
}

}  // namespace

std::vector<PerMaterial> read_fractions(const h5::File& file, const FractionColumns& columns, int dim,
                                        const Patch& patch, const CellBox& box) {
  std::vector<PerMaterial> fractions(box.size());
  int missing = -1;
  for (int k = 0; k < int(columns.of.size()); ++k) {
    const std::optional<Column>& column = columns.of[k];
    if (!column) missing = k;
    const Values values = column ? read_column(file, *column, dim, patch, box) : Values();
    for (std::size_t n = 0; n < values.size(); ++n) fractions[n][k] = values[n];
  }
  for (std::size_t n = 0; missing >= 0 && n < fractions.size(); ++n) fractions[n][missing] = 1 - sum(fractions[n]);
  return fractions;
}

std::vector<StoredCells::Cell> StoredCells::read_tile(const Patch& patch, const CellBox& box) const {
  const int dim = names_.dim();
  const auto read = [&](const std::optional<Column>& column) {
    return column ? read_column(file_, *column, dim, patch, box) : Values(box.size());
  };
  const auto fractions = [&](const FractionColumns& columns) {
    return columns.is_complete() ? read_fractions(file_, columns, dim, patch, box) : std::vector<PerMaterial>();
  };
  const bool uncut = names_.uncut_pressure && materials_.guards.least_pressure > -infinity;
  const Values density = read(names_.density), pressure = read(uncut ? names_.uncut_pressure : names_.pressure);
  const Values solid = read(names_.solid);
  const auto velocity = make_vec<3>([&](int axis) { return read(names_.velocity[axis]); });
  std::vector<PerMaterial> by_volume = fractions(names_.by_volume), by_mass = fractions(names_.by_mass);
  // A run may have taken a material beyond its range, which only the solver can judge.
  const auto is_curved = [](const Eos& eos) { return !is_linear(eos); };
  const bool may_be_beyond_range =
      file_.has_attribute("format_version") &&
      (uncut || std::any_of(materials_.eos.at, materials_.eos.at + max_materials, is_curved));

  std::vector<Cell> cells(box.size());
  for (std::size_t n = 0; n < cells.size(); ++n) {
    auto& [w, flaw] = cells[n];
    if (solid[n] != 0) {
      flaw = Flaw::solid;
      continue;
    }
    if (!(by_volume.empty() || normalize(by_volume[n])) || !(by_mass.empty() || normalize(by_mass[n]))) {
      flaw = Flaw::fractions;
      continue;
    }
    if (by_volume.empty()) {
      w.fraction = make_vec<max_materials>([&](int k) { return by_mass[n][k] / materials_.typical_density[k]; });
      w.fraction = (1 / sum(w.fraction)) * w.fraction;
    } else {
      w.fraction = by_volume[n];
    }
    w.mass = by_mass.empty() ? equally_compressed(materials_, density[n], w.fraction).mass : density[n] * by_mass[n];
    w.pressure = pressure[n];
    w.velocity = make_vec<3>([&](int axis) { return velocity[axis][n]; });
    const bool sound = is_positive(density[n]) && std::isfinite(dot(w.velocity, w.velocity) + w.pressure) &&
                       (may_be_beyond_range || is_positive(sound_speed(materials_, w)));
    flaw = sound ? Flaw::none : Flaw::state;
  }
  return cells;
}

void StoredCells::fill_solid_cells(const CellBox& box, std::vector<Cell>& cells) const {
  std::vector<Index> front;
  for (Index n = 0; n < box.size(); ++n) {
    if (cells[n].flaw != Flaw::solid) front.push_back(n);
  }
  if (front.empty()) std::fill(cells.begin(), cells.end(), first_fluid_cell());
  for (std::size_t next = 0; next < front.size() && front.size() < cells.size(); ++next) {
    for_each_cell(CellBox{box.cell(front[next])}.grown(filled<3>(1)).intersection(box), [&](const Int3& near) {
      if (cells[box.position(near)].flaw != Flaw::solid) return;
      cells[box.position(near)] = cells[front[next]];
      front.push_back(box.position(near));
    });
  }
}

const StoredCells::Cell& StoredCells::first_fluid_cell() const {
  for (int number = 0; number < mesh_.size() && !first_fluid_; ++number) {
    const Patch& patch = mesh_.patch(number);
    const auto look_in = [&](const CellBox& slab) {
      for (const Cell& cell : first_fluid_ ? std::vector<Cell>() : read_tile(patch, slab)) {
        if (!first_fluid_ && cell.flaw == Flaw::none) first_fluid_ = cell;
      }
    };
    if (patch.start < 0) for_each_slab(patch.cells(), look_in);
    else look_in(patch.cells());
  }
  if (!first_fluid_) throw std::runtime_error("it has no cell that holds a fluid");
  return *first_fluid_;
}

const StoredCells::Cell& StoredCells::cell_at(const CellAddress& address) const {
  if (address.patch == last_.patch && last_.box.intersection({address.cell}).size() == 1)
    return last_.cells[last_.box.position(address.cell)];
  const Patch& patch = mesh_.patch(address.patch);
  CellBox box = patch.cells();
  if (patch.start < 0) {  // Grids are painted in rows and planes, so tiles are long and flat.
    const Int3 size = names_.dim() == 1 ? Int3{4096, 1, 1} : names_.dim() == 2 ? Int3{256, 16, 1} : Int3{64, 16, 4};
    box = box.intersection({make_vec<3>([&](int axis) { return address.cell[axis] / size[axis] * size[axis]; }), size});
  }
  auto tile = tiles_.find({address.patch, box.first});
  if (tile == tiles_.end()) {
    if (cells_held_ > most_cells_held) {
      tiles_.clear();
      last_ = {};
      cells_held_ = 0;
    }
    std::vector<Cell> cells = read_tile(patch, box);
    if (names_.solid) fill_solid_cells(box, cells);
    tile = tiles_.emplace(CellAddress{address.patch, box.first}, std::move(cells)).first;
    cells_held_ += box.size();
  }
  last_ = {address.patch, box, tile->second.data()};
  return last_.cells[box.position(address.cell)];
}

std::optional<Primitive> StoredCells::find(const CellAddress& address) const {
  const Cell& cell = cell_at(address);
  return cell.flaw == Flaw::none ? std::optional(cell.state) : std::nullopt;
}

Primitive StoredCells::at(const CellAddress& address) const {
  const auto& [w, flaw] = cell_at(address);
  if (flaw == Flaw::none) return w;
  if (flaw == Flaw::fractions) throw std::runtime_error("its fractions must be from 0 to 1, and add up to 1");
  throw std::runtime_error(fmt::format("density {}, pressure {} and velocity {} are no state of these materials",
                                       w.density(), w.pressure, vector_text(w.velocity, names_.dim())));
}

}  // namespace shockmix
