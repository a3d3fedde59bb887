#include "domain/domain.hpp"

#include <algorithm>

#include "solver/memory.hpp"

namespace shockmix {
namespace {

/// Cuts a thin layer off each side of a large box that faces another rank. Ranks meet between their early and their
/// late tiles, so the late ones must be few on all of them.
std::vector<Tile> with_late_layers_apart(const std::vector<Tile>& boxes, int ghosts, const TileList::Test& is_late) {
  const Int3 depth = {16, 8, 4};  // Along x that is whole packs.
  std::vector<Tile> parts;
  for (Tile box : boxes) {
    for (int axis = 2; axis >= 0; --axis) {
      for (int side = 0; side < 2 && box.cells.count[axis] > 4 * depth[axis]; ++side) {
        const int count = box.cells.count[axis];
        Tile middle{box.block, {make_vec<3>([&](int d) { return box.cells.first[d] + box.cells.count[d] / 2; })}};
        middle.cells.first[axis] = box.cells.first[axis] + side * (count - 1);
        if (!is_late(middle)) continue;
        const int cut = side == 0 ? depth[axis] : (count - ghosts) / depth[axis] * depth[axis];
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

template <class Real> Domain<Real>::Domain(const Problem& problem, std::shared_ptr<const CellKernels<Real>> kernels,
                                           int copies, int ghosts, const std::shared_ptr<const BlockMap>& map)
    : problem_(problem), kernels_(std::move(kernels)), ghosts_(ghosts), mesh_(problem_, map), copies_(copies) {}

template <class Real> void Domain<Real>::swap_with_state(int number) {
  std::swap(copies_[0], copies_[number]);
  all_ghosts_filled_ = false;
}

template <class Real> void Domain<Real>::note_edit() {
  edited_ = true;
  all_ghosts_filled_ = false;
}

template <class Real> void Domain<Real>::set_side_faces(const std::vector<SideFace>& faces) {
  if (faces.empty()) return;
  if (side_faces_.size() == 0) side_faces_ = Buffer<SideFace>("shockmix::side_faces", Index(faces.size()));
  copy_to_device(side_faces_, faces);
  has_stirred_sides_ = std::any_of(faces.begin(), faces.end(), [](const SideFace& face) { return face.memory != 0; });
  all_ghosts_filled_ = false;
}

template <class Real> Layout Domain<Real>::layout_for(Index blocks, int n_vars) const {
  return {problem_.grid.dim, mesh_.map->tiling().capacity(), ghosts_, blocks, n_vars, sizeof(Real)};
}

template <class Real> Index Domain<Real>::room_for(const BlockMap& map) const {
  const Index needed = map.end_own() - map.first_own();
  if (problem_.refine.levels == 0) return needed;
  const Layout block = layout_for(1, kernels_->shape().n_vars);
  return blocks_that_fit(problem_, map, needed, state().data.size / block.block_stride,
                         bytes_of_block(problem_, block, int(copies_.size()), sizeof(Real)));
}

template <class Real> void Domain<Real>::make_room(OwnedField<Real>& field, Index blocks) const {
  const Layout layout = layout_for(blocks, kernels_->shape().n_vars);
  if (field.data.size == layout.size) return;
  field = {};
  field = OwnedField<Real>("shockmix::state", layout);
}

template <class Real> void Domain<Real>::adopt(const Mesh& mesh, Index room) {
  mesh_ = mesh;
  for (OwnedField<Real>& field : copies_) make_room(field, room);
  exchanges_.clear();
  troubled_exchange_.reset();
  curvature_exchange_.reset();
  max_pressure_exchange_.reset();
  if (const Layout layout = curvature_layout(state().layout, room, sizeof(Real));
      problem_.surface_tension > 0 && curvature_.data.size != layout.size) {
    curvature_ = {};
    curvature_ = OwnedField<Real>("shockmix::curvature", layout);
  }
  flux_register_.emplace(mesh_, kernels_->shape().n_vars);
  all_ghosts_filled_ = false;
}

template <class Real> void Domain<Real>::place_on(const std::shared_ptr<const BlockMap>& map) {
  const Index room = room_for(*map);
  adopt(Mesh(problem_, map), room);
  if (problem_.keeps_max_pressure) max_pressure_ = OwnedField<Real>("shockmix::max_pressure", layout_for(room, 1));
}

template <class Real> void Domain<Real>::move_to(const std::shared_ptr<const BlockMap>& map, double t) {
  const Index room = room_for(*map);
  const Mesh next(problem_, map);
  std::vector<FillRequest> requests;
  for (int block = map->first_own(); block < map->end_own(); ++block)
    requests.push_back({map->leaf(block).level, map->cells(block), next.tile(block, map->cells(block))});
  make_room(copies_[1], room);
  GhostExchange<Real>(mesh_, state().layout, contents(), requests).run(state(), copies_[1], {t});
  Kokkos::fence();
  if (problem_.keeps_max_pressure) {
    const OwnedField<Real> earlier = std::exchange(max_pressure_, {"shockmix::max_pressure", layout_for(room, 1)});
    GhostExchange<Real>(mesh_, earlier.layout, {}, requests).run(earlier, max_pressure_, {});
    Kokkos::fence();
  }
  swap_with_state(1);
  adopt(next, room);
}

/// An exchange fills every layer of ghost cells, so kernels of different radius share one.
template <class Real> const GhostExchange<Real>& Domain<Real>::exchange(const Footprint& footprint) const {
  const int first = footprint.first_axis, last = footprint.last_axis;
  const std::array key = {first, last, footprint.corners && first < last ? 1 : 0};
  if (const auto known = exchanges_.find(key); known != exchanges_.end()) return known->second;
  const auto layers = make_vec<3>([&](int axis) { return axis >= first && axis <= last ? ghosts_ : 0; });
  return exchanges_.try_emplace(key, mesh_, state().layout, contents(), ghost_cells(mesh_, layers, footprint.corners))
      .first->second;
}

template <class Real> void Domain<Real>::fill_ghosts(const Field<Real>& field, const Footprint& footprint,
                                                     const Instant& t, const std::function<void()>& interior) const {
  all_ghosts_filled_ = false;
  exchange(footprint).run(field, field, t, interior);
}

template <class Real> void Domain<Real>::fill_sides(double t) const {
  for (int axis = 0; axis < problem_.grid.dim; ++axis) fill_ghosts(state(), {axis, axis, ghosts_}, {t});
}

template <class Real> void Domain<Real>::fill_all_ghosts(const Instant& t) const {
  if (all_ghosts_filled_) return;
  fill_ghosts(state(), {0, problem_.grid.dim - 1, ghosts_, true}, t);
  all_ghosts_filled_ = true;
  if (!problem_.keeps_max_pressure) return;
  if (!max_pressure_exchange_) {
    max_pressure_exchange_.emplace(mesh_, max_pressure_.layout, Contents<Real>(),
                                   ghost_cells(mesh_, along_each_axis(1, problem_.grid.dim), true));
  }
  max_pressure_exchange_->run(max_pressure_, max_pressure_, {});
}

template <class Real> void Domain<Real>::cut(TileList& tiles, const std::vector<Tile>& boxes, const TileShape& shape,
                                             const Footprint& footprint, const TileList::Test& is_counted_later) const {
  const GhostExchange<Real>& ghost_exchange = exchange(footprint);
  const auto is_late = [&](const Tile& tile) {
    return ghost_exchange.is_late({tile.block, tile.cells.grown(filled<3>(footprint.radius))});
  };
  tiles.assign(with_late_layers_apart(boxes, footprint.radius, is_late), shape, is_late, is_counted_later);
}

template <class Real> void Domain<Real>::fill_curvature_ghosts() {
  if (!curvature_exchange_) {
    curvature_exchange_.emplace(mesh_, curvature_.layout, Contents<Real>(),
                                ghost_cells(mesh_, along_each_axis(curvature_.layout.ghosts, problem_.grid.dim), true));
  }
  curvature_exchange_->run(curvature_, curvature_, {});
}

template <class Real> const Field<Real>& Domain<Real>::clear_troubled() {
  if (!troubled_exchange_) {
    troubled_ = {};
    troubled_ = OwnedField<Real>("shockmix::troubled", layout_for(mesh_.size(), 1));
    troubled_exchange_.emplace(mesh_, troubled_.layout, Contents<Real>(),
                               ghost_cells(mesh_, along_each_axis(ghosts_, problem_.grid.dim), false));
  }
  set_to_zero(troubled_.data);
  return troubled_;
}

template <class Real> TroubledCounts Domain<Real>::mark_troubled(const Field<Real>& field, bool may_heat) const {
  const auto on_device = to_device(std::vector<TroubledCounts>(1));
  kernels_->mark_troubled({field.layout.capacity, span_of(mesh_.blocks)}, field, troubled_, on_device.data(), may_heat);
  const TroubledCounts own = to_host(on_device)[0];
  std::vector<double> all = {double(own.fresh), double(own.stuck), double(own.heated)};
  problem_.ranks.sum(all);
  if (all[0] > 0 && troubled_exchange_) troubled_exchange_->run(troubled_, troubled_, {});
  return {Index(all[0]), Index(all[1]), Index(all[2])};
}

template class Domain<double>;
template class Domain<float>;

}  // namespace shockmix
