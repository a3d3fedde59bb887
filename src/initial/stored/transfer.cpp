#include "initial/stored/transfer.hpp"

#include "initial/stored/slope_limits.hpp"

namespace shockmix {

ConservativeMean Transfer::mean(Bounds box) const {
  const StoredMesh& mesh = cells_.mesh();
  Vec<bool, 3> beyond{};
  for (int axis = 0; axis < dim_; ++axis) {
    const double low = mesh.extent().lower[axis], high = mesh.extent().upper[axis], slack = 1e-8 * box.size()[axis];
    beyond[axis] = box.upper[axis] <= low + slack || box.lower[axis] >= high - slack;
    if (beyond[axis]) box.lower[axis] = box.upper[axis] = box.center()[axis];
    box.lower[axis] = clamp(box.lower[axis], low, high);
    box.upper[axis] = clamp(box.upper[axis], low, high);
  }
  ConservativeMean mean(cells_.materials());
  const auto add_patch = [&](int patch) {
    for (int axis = 0; axis < 3; ++axis)
      mesh.patch(patch).axes[axis].find_parts(box.lower[axis], box.upper[axis], parts_[axis]);
    for_each_cell({{}, make_vec<3>([&](int axis) { return int(parts_[axis].size()); })}, [&](const Int3& n) {
      CellAddress address{patch};
      double volume = 1;
      for (int axis = 0; axis < 3; ++axis) {
        address.cell[axis] = parts_[axis][n[axis]].cell;
        volume *= parts_[axis][n[axis]].measure;
      }
      const Primitive state = cells_.at(address);
      Conserved change;
      for (int axis = 0; axis < dim_; ++axis) {
        const double offset = parts_[axis][n[axis]].offset;
        if (offset != 0 && !beyond[axis]) change = fma(offset, slopes(address)[axis], change);
      }
      mean.add(volume, state, change);
    });
  };
  mesh.for_each_patch(box, std::cref(add_patch));
  if (!(mean.volume() > 0)) throw std::runtime_error("none of its blocks lies there");
  return mean;
}

/// Returns the signed distance from a cell's place to one of its faces.
double Transfer::reach(const CellAddress& address, int axis, int side) const {
  const StoredAxis& along = cells_.mesh().patch(address.patch).axes[axis];
  return along.face(address.cell[axis] + side) - along.place(address.cell[axis]);
}

std::optional<Transfer::Neighbour> Transfer::neighbour(const CellAddress& address, int axis, int side) const {
  const StoredMesh& mesh = cells_.mesh();
  const auto place = [&](const CellAddress& at, int along) {
    return mesh.patch(at.patch).axes[along].place(at.cell[along]);
  };
  CellAddress next = address;
  next.cell[axis] += 2 * side - 1;
  if (next.cell[axis] < 0 || next.cell[axis] == mesh.patch(address.patch).axes[axis].cells()) {
    Point x = make_vec<3>([&](int along) { return place(address, along); });
    x[axis] += 1.1 * reach(address, axis, side);
    next = address;
    mesh.for_each_patch({x, x}, [&](int patch) {
      next = {patch, make_vec<3>([&](int along) { return mesh.patch(patch).axes[along].cell_at(x[along]); })};
    });
    if (next.patch == address.patch) return {};
  }
  const std::optional<Primitive> state = cells_.find(next);
  if (!state) return {};
  return Neighbour{next, *state, place(next, axis) - place(address, axis)};
}

const Transfer::Slopes& Transfer::slopes(const CellAddress& address) const {
  if (const auto found = known_.find(address); found != known_.end()) return found->second;
  if (known_.size() > 1 << 15) known_.clear();
  return known_[address] = limited_slopes(address);
}

/// A cell at the edge of the file takes the slope toward its one neighbour, if the flow is smooth there.
Transfer::Slopes Transfer::limited_slopes(const CellAddress& address) const {
  const Materials& materials = cells_.materials();
  const Primitive cell = cells_.at(address);
  Slopes slopes{};
  std::vector<Primitive> near;
  for (int axis = 0; axis < dim_; ++axis) {
    const Neighbour own{address, cell, 0};
    const Neighbour below = neighbour(address, axis, 0).value_or(own),
                    above = neighbour(address, axis, 1).value_or(own);
    if (is_same(below.state, above.state)) continue;
    const Primitive low = with_traces_of(cell, below.state), high = with_traces_of(cell, above.state);
    const auto part_at = [&](const Primitive& before, const Neighbour& middle, const Primitive& after, double span) {
      return monotone_part(before, middle.state, after,
                           make_vec<2>([&](int side) { return reach(middle.address, axis, side) / span; }));
    };
    const double span = above.distance - below.distance;
    double part = 1;
    if (below.distance != 0 && above.distance != 0) {
      part = part_at(low, own, high, span);
    } else if (const Neighbour& inner = below.distance == 0 ? above : below;
               const std::optional<Neighbour> next = neighbour(inner.address, axis, inner.distance > 0 ? 1 : 0)) {
      const double whole = std::abs(inner.distance + next->distance);
      const bool smooth = (inner.distance > 0 ? part_at(cell, inner, next->state, whole)
                                              : part_at(next->state, inner, cell, whole)) == 1;
      part = smooth ? 1 : 0;
    }
    slopes[axis] = fma(part / span, conserved(materials, high) - conserved(materials, low), {});
    near.insert(near.end(), {low, high});
  }
  if (near.empty()) return slopes;

  std::vector<Conserved> corners(1U << unsigned(dim_));
  for (unsigned corner = 0; corner < corners.size(); ++corner) {
    for (int axis = 0; axis < dim_; ++axis)
      corners[corner] = fma(reach(address, axis, int(corner >> unsigned(axis) & 1U)), slopes[axis], corners[corner]);
  }
  const double part = admissible_part(materials, cell, near, corners);
  return make_vec<3>([&](int axis) { return fma(part, slopes[axis], {}); });
}

}  // namespace shockmix
