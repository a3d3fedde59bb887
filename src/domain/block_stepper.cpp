#include "domain/block_stepper.hpp"

#include <algorithm>

#include "blocks/forest.hpp"
#include "geometry/slabs.hpp"
#include "solver/resample.hpp"

namespace shockmix {
namespace {

/// Cuts a thin rim off each side of a large box that faces another rank. Ranks meet between their early and their late
/// tiles, so the late ones must be few on all of them.
std::vector<Tile> with_rims_apart(const std::vector<Tile>& boxes, const std::function<bool(const Tile&)>& is_late) {
  const Int3 rim = {16, 8, 4};  // along x, whole packs
  std::vector<Tile> parts;
  for (Tile box : boxes) {
    for (int axis = 2; axis >= 0; --axis) {
      for (int side = 0; side < 2 && box.cells.count[axis] > 4 * rim[axis]; ++side) {
        const int count = box.cells.count[axis];
        Tile middle{box.block, {make_vec<3>([&](int d) { return box.cells.first[d] + box.cells.count[d] / 2; })}};
        middle.cells.first[axis] = box.cells.first[axis] + side * (count - 1);
        if (!is_late(middle)) continue;
        const int cut = side == 0 ? rim[axis] : (count - ghosts) / rim[axis] * rim[axis];
        Tile low = box, high = box;
        low.cells.count[axis] = cut;
        high.cells.first[axis] += cut;
        high.cells.count[axis] -= cut;
        parts.push_back(side == 0 ? low : high);
        box = side == 0 ? high : low;
      }
    }
    parts.push_back(box);
  }
  return parts;
}

}  // namespace

template <class Real> BlockStepper<Real>::BlockStepper(const Problem& problem, const StateShape& shape,
                                                       std::unique_ptr<CellKernels<Real>> kernels)
    : problem_(problem),
      shape_(shape),
      mesh_(problem, first_blocks()),
      spares_(shape.copies - 1),
      reductions_(shape.masses + shape.materials + problem.grid.dim + 1),
      kernels_(std::move(kernels)) {}

template <class Real> BlockStepper<Real>::~BlockStepper() = default;

template <class Real> Totals BlockStepper<Real>::resume() {
  state_replaced();
  return take_totals();
}

template <class Real>
std::vector<OutputCell> BlockStepper<Real>::read_tile(const Field<Real>& field, const Tile& tile) const {
  const auto samples = device_buffer<OutputCell>("shockmix::samples", tile.cells.size());
  kernels_->sample(field, tile, {}, samples);
  return to_host(samples);
}

template <class Real> std::vector<OutputCell> BlockStepper<Real>::read_block(int block, const CellBox& box) const {
  return read_tile(state_, mesh_.tile(block, box));
}

template <class Real> std::vector<OutputCell> BlockStepper<Real>::read(int level, const CellBox& box) const {
  return resample(*this, problem_.ranks, level, box);
}

template <class Real> std::vector<OutputCell> BlockStepper<Real>::read(const std::vector<Int3>& cells) const {
  if (cells.empty()) return {};
  const Located located(*this, cells);
  const auto samples = device_buffer<OutputCell>("shockmix::samples", Index(located.offsets.size()));
  if (samples.size() > 0) sample({}, to_device(located.offsets), samples);
  const std::vector<OutputCell> own = to_host(samples);
  struct Found {
    std::size_t place;
    OutputCell sample;
  };
  std::vector<Found> found;
  for (std::size_t n = 0; n < cells.size(); ++n) {
    if (located.places[n] >= 0) found.push_back({n, own[located.places[n]]});
  }
  std::vector<OutputCell> result(cells.size());
  for (const Found& cell : problem_.ranks.gather(found)) result[cell.place] = cell.sample;
  return result;
}

template <class Real> void BlockStepper<Real>::fill_ghosts() const {
  if (!std::exchange(ghosts_filled_, true)) gather({0, problem_.grid.dim - 1, true}).run(state_, state_);
}

template <class Real>
void BlockStepper<Real>::write(int block, const CellBox& box, const std::vector<Primitive>& cells) {
  kernels_->prim_to_cons(to_device(cells), box.count, state_.data, view_of(state_.layout, mesh_.tile(block, box)));
  state_replaced();
}

template <class Real> std::vector<double> BlockStepper<Real>::read_raw(int block, const CellBox& box) const {
  return read_numbers(state_, mesh_.tile(block, box));
}

template <class Real>
void BlockStepper<Real>::write_raw(int block, const CellBox& box, const std::vector<double>& values) {
  write_numbers(state_, mesh_.tile(block, box), values);
}

template <class Real> const GhostExchange<Real>& BlockStepper<Real>::gather(const Halo& halo) const {
  const std::array key = {halo.first, halo.last, halo.corners && halo.first < halo.last ? 1 : 0};
  if (const auto known = gathers_.find(key); known != gathers_.end()) return known->second;
  const auto axes = make_vec<3>([&](int axis) { return axis >= halo.first && axis <= halo.last; });
  return gathers_.try_emplace(key, mesh_, state_.layout, contents(), ghost_cells(mesh_, axes, halo.corners))
      .first->second;
}

template <class Real> void BlockStepper<Real>::assign(Tiles& tiles, const std::vector<Tile>& boxes,
                                                      const TileShape& shape, const Halo& halo) {
  const GhostExchange<Real>& ghost_cells = gather(halo);
  const auto is_late = [&](const Tile& tile) { return ghost_cells.is_late(tile); };
  tiles.assign(with_rims_apart(boxes, is_late), shape, is_late);
  reductions_.reserve(tiles.size());
}

template <class Real> KernelArgs<Real> BlockStepper<Real>::pass(const Field<Real>& from, const Field<Real>& to,
                                                                const Tiles& tiles, int axis, double dt) const {
  const Geometry geometry = axis == problem_.grid.radial_axis() ? problem_.grid.geometry : Geometry::cartesian;
  const Scheme& scheme = problem_.scheme;
  return {from,
          to,
          mesh_.blocks,
          tiles,
          reductions_,
          dt,
          axis,
          geometry,
          {scheme.limiter, scheme.sharpen},
          scheme.min_pressure};
}

template <class Real> void BlockStepper<Real>::run(KernelArgs<Real> pass, const Halo& halo, const Launch& launch,
                                                   double weight, const Launch& redo) const {
  ghosts_filled_ = false;
  if (mesh_.flux_records > 0) pass.corrected_axes = {halo.first, halo.last};
  seams_->prepare(pass);
  const auto launch_part = [&](bool late) {
    KernelArgs<Real> part = pass;
    part.tiles = pass.tiles.part(late);
    if (part.tiles.size() > 0) launch(part);
  };
  gather(halo).run(pass.from, pass.from, [&] { launch_part(false); });
  launch_part(true);
  if (redo) redo(pass);
  for (int axis = halo.first; axis <= halo.last; ++axis) seams_->correct(*kernels_, pass, axis, weight);
}

template <class Real> Reductions::Page BlockStepper<Real>::shared(Reductions::Page own) const {
  if (problem_.ranks.size() == 1) return own;
  // The earliest pass that failed has the largest number here.
  std::vector<double> all = {double(own.failed_pass < 0 ? 0 : Reductions::passes - own.failed_pass), own.max_rate,
                             own.max_pressure};
  all.insert(all.end(), own.floored.at, own.floored.at + Reductions::passes);
  all.insert(all.end(), own.sums.begin(), own.sums.end());
  std::vector<double> sums(all.begin() + 3, all.end());
  all.resize(3);
  problem_.ranks.reduce(all, sums);
  all.insert(all.end(), sums.begin(), sums.end());
  return {all[0] == 0 ? -1 : Reductions::passes - int(all[0]),
          {Index(all[3]), Index(all[4]), Index(all[5])},
          all[1],
          all[2],
          {all.begin() + 6, all.end()}};
}

template <class Real>
void BlockStepper<Real>::assign_corrected(Tiles& tiles, std::vector<Tile> boxes, const Halo& halo) const {
  const auto is_counted = [&](const Tile& box) {
    return !is_corrected(mesh_.on_host[box.block], {halo.first, halo.last});
  };
  boxes.erase(std::remove_if(boxes.begin(), boxes.end(), is_counted), boxes.end());
  tiles.assign(boxes, looking_tiles);
}

template <class Real>
Reductions::Page BlockStepper<Real>::own_page(int teams, const Tiles& corrected, const Field<Real>& field) {
  Reductions::Page page = reductions_.read(teams);
  if (page.failed_pass < 0 && corrected.size() > 0) page.add(look(field, corrected));
  return page;
}

template <class Real> Reductions::Page BlockStepper<Real>::look(const Field<Real>& field, const Tiles& tiles) {
  reductions_.reserve(tiles.size());
  kernels_->look(pass(field, field, tiles, shape_.axes - 1, 0));
  return reductions_.read(tiles.size());
}

template <class Real> Totals BlockStepper<Real>::take_totals() {
  ghosts_filled_ = false;
  const Reductions::Page page = shared(look(state_, all_cells_));
  if (page.failed_pass >= 0) fail(state_);
  return conclude(page);
}

/// The census is in the frame of the last axis that is swept.
template <class Real> Totals BlockStepper<Real>::conclude(const Reductions::Page& page) {
  Totals s;
  static_cast<Counters&>(s) = counters_;
  s.max_rate = page.max_rate;
  s.max_pressure = page.max_pressure;
  const int count = problem_.materials.count, dim = problem_.grid.dim;
  const double *mass = page.sums.data(), *volume = mass + shape_.masses, *momentum = volume + shape_.materials;
  for (int k = 0; k < shape_.masses; ++k) s.mass += mass[k];
  if (conserves_each_mass(problem_)) s.masses.assign(mass, mass + min(count, shape_.masses));
  s.volumes.assign(volume, volume + count);
  std::copy_n(momentum, dim, s.momentum.at);
  std::swap(s.momentum[0], s.momentum[shape_.axes - 1]);
  s.energy = momentum[dim];
  return latest_ = s;
}

template <class Real>
bool BlockStepper<Real>::repair(const Field<Real>& field, const std::function<void(const Field<Real>&)>& redo) {
  if (!mark_ghosts_) {
    marks_ = {};
    marks_ = Field<Real>("shockmix::marks", layout_for(mesh_.size(), 1));
    const auto axes = make_vec<3>([&](int axis) { return axis < problem_.grid.dim; });
    mark_ghosts_.emplace(mesh_, marks_.layout, Contents<Real>{nullptr, 0, {}}, ghost_cells(mesh_, axes, false));
  }
  Kokkos::deep_copy(marks_.data, Real(0));
  for (Index marked = 0;;) {
    const Vec<Index, 2> own = kernels_->mark_troubled(mesh_.blocks, field, marks_);
    std::vector<double> damage = {double(own[0]), double(own[1])};
    problem_.ranks.sum(damage);
    const auto fresh = Index(damage[0]), stuck = Index(damage[1]);
    marked += fresh;
    if (stuck > 0) return false;  // all its faces are at first order already
    if (fresh == 0) {
      counters_.fallbacks += marked;
      return true;
    }
    mark_ghosts_->run(marks_, marks_);
    redo(marks_);
    reductions_.read(0);  // which forgets what the kernels have flagged and counted again
  }
}

template <class Real> BadCell BlockStepper<Real>::worst_cell(const Field<Real>& field) const {
  struct Found {
    double sound_speed = infinity;  // zero if it is not real
    int level = 0;
    Int3 cell{};
    OutputCell state;
  } worst;
  for (int block = mesh_.map->first_own(); block < mesh_.map->end_own(); ++block) {
    for_each_slab(mesh_.map->cells(block), [&](const CellBox& slab) {
      const std::vector<OutputCell> samples = read_tile(field, mesh_.tile(block, slab));
      for (Index n = 0; n < slab.size(); ++n) {
        const double c = is_positive(samples[n].sound_speed) ? samples[n].sound_speed : 0;
        if (!(c < worst.sound_speed)) continue;
        worst = {c, mesh_.map->leaf(block).level, slab.cell(n), samples[n]};
        if (std::isnan(worst.state.density())) worst.state = read_block(block, {worst.cell, {1, 1, 1}})[0];
      }
    });
  }
  for (const Found& other : problem_.ranks.gather(std::vector{std::exchange(worst, {})})) {
    if (other.sound_speed < worst.sound_speed) worst = other;
  }
  return {worst.level, worst.cell, worst.state};
}

/// The kernels flush subnormal numbers to zero and the samples do not, so a cell may be bad only for the kernels.
template <class Real> void BlockStepper<Real>::fail(const Field<Real>& advanced) const {
  const BadCell before = worst_cell(state_), after = worst_cell(advanced);
  throw BadCell(is_positive(before.state.sound_speed) ? after : before);
}

template class BlockStepper<double>;
template class BlockStepper<float>;

}  // namespace shockmix
