#include "domain/flux_register.hpp"

namespace shockmix {
namespace {

/// Returns the layer of a block's cells along one of its sides.
CellBox layer(CellBox cells, int axis, int side) {
  cells.first[axis] += side * (cells.count[axis] - 1);
  cells.count[axis] = 1;
  return cells;
}

}  // namespace

template <class Real> FluxRegister<Real>::FluxRegister(const Mesh& mesh, int n_vars)
    : pitch_(mesh.flux_records), records_("shockmix::flux_records", pitch_ * (n_vars + 1)) {
  const BlockMap& map = *mesh.map;
  for (int axis = 0; axis < mesh.grid().dim && pitch_ > 0; ++axis) {
    // This is the fine side's layer, in the cells of the coarse level.
    const auto faces_of = [&](const CoarseFineLink& link) {
      return layer(map.cells(link.fine), axis, link.side).at_level(1, 0, mesh.grid().dim);
    };
    std::vector<std::pair<CoarseFineLink, Index>> links;  // Each has its place within its message.
    Index own = 0;
    std::map<int, Index> sends, receives;
    for (const CoarseFineLink& link : mesh.coarse_fine_links) {
      if (link.axis != axis) continue;
      Index& used = !map.owns(link.coarse) ? sends[map.leaf(link.coarse).rank]
                    : !map.owns(link.fine) ? receives[map.leaf(link.fine).rank]
                                           : own;
      links.emplace_back(link, used);
      used += faces_of(link).size() * (n_vars + 1);
    }

    const MessageBuffer<Real> buffer(mesh.ranks, own, sends, receives);
    std::vector<CoarseFineFace> fine, coarse;
    for (const auto& entry : links) {
      const CoarseFineLink& link = entry.first;
      Index slot = entry.second + (!map.owns(link.coarse) ? buffer.to(map.leaf(link.coarse).rank)
                                   : !map.owns(link.fine) ? buffer.from(map.leaf(link.fine).rank)
                                                          : 0);
      for_each_cell(faces_of(link), [&](const Int3& face) {
        const auto add = [&](std::vector<CoarseFineFace>& list, int block, int side, Int3 cell) {
          cell = cell - map.cells(block).first;
          cell[axis] = side * (map.cells(block).count[axis] - 1);
          if (map.owns(block)) list.push_back({mesh.local(block), side, cell, slot});
        };
        add(fine, link.fine, link.side, 2 * face);
        add(coarse, link.coarse, 1 - link.side, face);
        slot += n_vars + 1;
      });
    }
    axes_.push_back({buffer, to_device(fine), to_device(coarse)});
  }
}

template <class Real> FluxRecords<Real> FluxRegister<Real>::clear_records() const {
  if (pitch_ == 0) return {};
  set_to_zero(span_of(records_));
  return {span_of(records_), pitch_};
}

template <class Real> void FluxRegister<Real>::reflux(int axis, const Launch& average, const Launch& correct) const {
  if (pitch_ == 0) return;
  const Normal& normal = axes_[axis];
  average({axis, span_of(normal.fine), span_of(normal.buffer.numbers())});
  normal.buffer.exchange([] {});
  correct({axis, span_of(normal.coarse), span_of(normal.buffer.numbers())});
}

template class FluxRegister<double>;
template class FluxRegister<float>;

}  // namespace shockmix
