#include "device/quiet_map.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "shockmix/methods/lanes.hpp"

namespace shockmix {
namespace {

/// The last patch along an axis takes in the remainder, so that none is too narrow to be a margin.
SHOCKMIX_INLINE CellBox patch_cells(const Int3& place, const Int3& size, const Int3& places, const Int3& cells) {
  CellBox box;
  for (int axis = 0; axis < 3; ++axis) {
    box.first[axis] = place[axis] * size[axis];
    box.count[axis] = place[axis] + 1 == places[axis] ? cells[axis] - box.first[axis] : size[axis];
  }
  return box;
}

/// Joins boxes that meet face to face along an axis. They must come in rising order along it.
std::vector<Tile> joined(const std::vector<Tile>& boxes, int axis) {
  const auto face = [&](const Tile& box, int at) {
    std::array<int, 7> key = {box.block};
    for (int d = 0; d < 3; ++d) {
      key[1 + d] = d == axis ? at : box.cells.first[d];
      key[4 + d] = d == axis ? 0 : box.cells.count[d];
    }
    return key;
  };
  std::vector<Tile> result;
  std::map<std::array<int, 7>, std::size_t> open;  // the high face of each box so far
  for (const Tile& box : boxes) {
    const auto below = open.extract(face(box, box.cells.first[axis]));
    if (below) result[below.mapped()].cells.count[axis] += box.cells.count[axis];
    else result.push_back(box);
    open[face(box, box.cells.first[axis] + box.cells.count[axis])] = below ? below.mapped() : result.size() - 1;
  }
  return result;
}

}  // namespace

/// Sets the flag of each patch that is uniform with the cells round it, unless it is set already. With ghost cells
/// among those, a wall or an inflow that is at work spoils it.
template <class Real> void flag_uniform_patches(const Field<Real>& field, const CellBox& patches, const Int3& size,
                                                int radial_momentum, const Kokkos::View<char*>& flags) {
  const Kokkos::TeamPolicy<Kokkos::Schedule<Kokkos::Dynamic>> policy(int(patches.size()),
                                                                     DefaultLanes<Real>::team_size(32));
  Kokkos::parallel_for(
      "shockmix::find_quiet", policy, KOKKOS_LAMBDA(const Team& team) {
        const Layout& layout = field.layout;
        int differences = flags(team.league_rank()) != 0 ? -1 : 0;
        team.team_barrier();
        if (differences < 0) return;
        CellBox box = patch_cells(patches.cell(team.league_rank()), size, patches.count, layout.capacity);
        const Real* first = field.at(layout.offset(0, box.first));
        if (radial_momentum >= 0 && first[radial_momentum * layout.variable_stride] != 0) return;
        for (int axis = 0; axis < layout.dim; ++axis) {
          box.first[axis] -= 1;
          box.count[axis] += 2;
        }
        for (Index row = 0; row < box.size() && differences == 0; row += box.count[0]) {
          for (int k = layout.n_vars - 1; k >= 0 && differences == 0; --k) {
            const Real value = first[k * layout.variable_stride];
            const Real* line = field.at(layout.offset(0, box.cell(row)) + k * layout.variable_stride);
            Kokkos::parallel_reduce(
                Kokkos::TeamThreadRange(team, box.count[0]), [&](int i, int& sum) { sum += line[i] != value ? 1 : 0; },
                differences);
          }
        }
        if (differences == 0 && team.team_rank() == 0) flags(team.league_rank()) = 1;
      });
}

QuietMap::QuietMap(const Problem& problem, int width, int momentum)
    : grid_(problem.grid),
      boundaries_(problem.boundaries),
      size_{width, least_width, least_width},
      patches_{
          {},
          {max(grid_.cells[0] / width, 1), max(grid_.cells[1] / least_width, 1), max(grid_.cells[2] / least_width, 1)}},
      radial_momentum_(grid_.radial_axis() < 0 ? -1 : momentum + grid_.radial_axis()),
      quiet_(patches_.size()),
      uniform_(patches_.size()),
      flags_("shockmix::quiet", patches_.size()) {
  static_assert(ghosts * (steps + 1) <= least_width);
}

void QuietMap::wake_all() { std::fill(quiet_.begin(), quiet_.end(), 0); }

template <class Real> QuietMap::Change QuietMap::update(const Field<Real>& field) {
  Kokkos::deep_copy(flags_, HostSpan<char>(quiet_.data(), quiet_.size()));  // what was left alone is still uniform
  flag_uniform_patches(field, patches_, size_, radial_momentum_, flags_);
  Kokkos::deep_copy(HostSpan<char>(uniform_.data(), uniform_.size()), flags_);
  return settle(uniform_);
}

QuietMap::Change QuietMap::settle(const std::vector<char>& uniform) {
  CellBox steps_round;
  for (int axis = 0; axis < grid_.dim; ++axis) {
    steps_round.first[axis] = -1;
    steps_round.count[axis] = 3;
  }
  Change change;
  for (Index n = 0; n < patches_.size(); ++n) {
    bool quiet = uniform[n] != 0;
    for (Index k = 0; quiet && k < steps_round.size(); ++k) {
      Int3 place = patches_.cell(n) + steps_round.cell(k);
      for (int axis = 0; axis < 3; ++axis) {
        const int count = patches_.count[axis];
        place[axis] = boundaries_[axis][0] == Boundary::periodic ? (place[axis] + count) % count
                                                                 : clamp(place[axis], 0, count - 1);
      }
      quiet = uniform[patches_.position(place)] != 0;
    }
    change.any = change.any || quiet != (quiet_[n] != 0);
    change.newly_quiet = change.newly_quiet || (quiet && quiet_[n] == 0);
    quiet_[n] = quiet ? 1 : 0;
  }
  return change;
}

std::vector<Tile> QuietMap::boxes(bool quiet) const {
  std::vector<Tile> found;
  for (Index n = 0; n < patches_.size(); ++n) {
    if ((quiet_[n] != 0) == quiet)
      found.push_back({0, patch_cells(patches_.cell(n), size_, patches_.count, grid_.cells)});
  }
  for (int axis = 0; axis < grid_.dim; ++axis) found = joined(found, axis);
  return found;
}

template QuietMap::Change QuietMap::update(const Field<double>&);
template QuietMap::Change QuietMap::update(const Field<float>&);

}  // namespace shockmix
