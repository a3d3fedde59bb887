#include "integrator/quiet_map.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

#include "blocks/neighbourhood.hpp"
#include "domain/transfer.hpp"
#include "shockmix/parallel/lanes.hpp"
#include "shockmix/parallel/launch.hpp"

namespace shockmix {
namespace {

/// Along x it is whole packs, so that a kernel's last pack does not reach into a quiet patch. A large 2D block takes
/// larger ones: its plans are then four times as quick, and hold twice as long. A GPU stands idle during a plan, and
/// so takes them sooner.
Int3 patch_size_for(const BlockMap& map) {
  const bool is_large =
      map.grid().dim == 2 && CellBox{{}, map.tiling().capacity()}.size() > (backend.is_gpu ? 100'000 : 2'000'000);
  return is_large ? Int3{64, 32, 1} : Int3{32, 16, 16};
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
  std::map<std::array<int, 7>, std::size_t> open;  // This has the high face of each box so far.
  for (const Tile& box : boxes) {
    const auto below = open.extract(face(box, box.cells.first[axis]));
    if (below) result[below.mapped()].cells.count[axis] += box.cells.count[axis];
    else result.push_back(box);
    open[face(box, box.cells.first[axis] + box.cells.count[axis])] = below ? below.mapped() : result.size() - 1;
  }
  return result;
}

}  // namespace

/// Sets the flag of each patch that is uniform with the cells beyond its faces, unless it is set already. With ghost
/// cells among those, a wall or an inflow that is at work spoils it.
template <class Real> struct FlagUniformPatches {
  using Lanes = DefaultLanes<Real>;
  using V = typename Lanes::Value;

  Field<Real> field;
  Span<Tile> patches;
  int radial_momentum;
  Span<char> flags;

  KOKKOS_INLINE_FUNCTION SHOCKMIX_FLATTEN void operator()(const Team& team) const {
    const Layout& layout = field.layout;
    int differs = flags[team.league_rank()] != 0 ? -1 : 0;
    team.team_barrier();
    if (differs < 0) return;
    const Tile patch = patches[team.league_rank()];
    const Int3 count = patch.cells.count, beyond = along_each_axis(1, layout.dim);
    const Real* first = field.at(patch);
    if (radial_momentum >= 0 && first[radial_momentum * layout.variable_stride] != 0) return;
    // The threads of a GPU have many rows to share out, and agree only after those.
    constexpr int rows_at_once = Lanes::on_cpu ? 1 : 18;
    for (int k = -beyond[2]; k < count[2] + beyond[2] && differs == 0; ++k) {
      for (int j = -beyond[1]; j < count[1] + beyond[1] && differs == 0; j += rows_at_once) {
        const Tile rows{0, {{-1, j, k}, {count[0] + 2, min(int(rows_at_once), count[1] + beyond[1] - j), 1}}};
        for_each_value<Lanes>(team, rows, [&](const Int3& cell, int) SHOCKMIX_LAMBDA_INLINE {
          // The cells beyond an edge or a corner are left out.
          const int outside = (cell[1] < 0 || cell[1] == count[1] ? 1 : 0) + (k < 0 || k == count[2] ? 1 : 0);
          if (outside > 1) return;
          const V i = Memory<V>::count_from(cell[0]);
          const auto live = i > V(outside - 2) && i < V(count[0] + 1 - outside);
          if (!any(live)) return;
          const Real* own = first + layout.shift(cell);
          for (Index at = 0; at < layout.stride[1]; at += layout.variable_stride)
            differs |= any(live && !(Memory<V>::load(own + at) == V(first[at]))) ? 1 : 0;
        });
        reduce_over(team, Kokkos::Max<int>(differs));
      }
    }
    if (differs == 0 && team.team_rank() == 0) flags[team.league_rank()] = 1;
  }
};

int QuietMap::steps(const BlockMap& map, int radius) {
  // From a coarser block, a change reaches twice as many fine cells at once.
  const int margin =
      min(map.tiling().narrowest(), patch_size_for(map)[1]) - (map.tiling().levels() > 0 ? 2 * radius : 0);
  return margin / radius - 1;
}

QuietMap::QuietMap(const Mesh& mesh, int momentum)
    : mesh_(mesh), radial_momentum_(mesh.grid().radial_axis() < 0 ? -1 : momentum + mesh.grid().radial_axis()) {}

void QuietMap::blocks_changed(const std::function<bool(const Tile&)>& is_restless) {
  blocks_.clear();
  patches_.clear();
  const Int3 patch_size = patch_size_for(*mesh_.map);
  for (const Tile& block : mesh_.whole_blocks()) {
    const Int3& cells = block.cells.count;
    const Int3 places = make_vec<3>([&](int axis) { return max(cells[axis] / patch_size[axis], 1); });
    blocks_.push_back({{{}, places}, Index(patches_.size())});
    // The last patch along an axis takes in the remainder, so that none is too narrow to be a margin.
    for_each_cell({{}, places}, [&](const Int3& place) {
      CellBox& box = patches_.emplace_back(Tile{block.block, {}}).cells;
      for (int axis = 0; axis < 3; ++axis) {
        box.first[axis] = place[axis] * patch_size[axis];
        box.count[axis] = place[axis] + 1 == places[axis] ? cells[axis] - box.first[axis] : patch_size[axis];
      }
    });
  }
  quiet_.assign(patches_.size(), 0);
  restless_.resize(patches_.size());
  std::transform(patches_.begin(), patches_.end(), restless_.begin(), is_restless);
  refill(on_device_, patches_);
  if (uniform_.size < Index(patches_.size())) uniform_ = Pinned<char>(2 * Index(patches_.size()));
}

void QuietMap::wake_all() { std::fill(quiet_.begin(), quiet_.end(), 0); }

template <class Real> void QuietMap::look_at(const Field<Real>& field) {
  std::copy(quiet_.begin(), quiet_.end(), uniform_.data);  // A skipped patch is still uniform.
  launch_teams<DefaultLanes<Real>::team_size(256), 0>(
      "shockmix::find_quiet", int(patches_.size()),
      FlagUniformPatches<Real>{field, span_of(on_device_), radial_momentum_, uniform_});
}

template <class Real> bool QuietMap::update(const Field<Real>& field, const Field<Real>& spare) {
  for (std::size_t n = 0; n < patches_.size(); ++n) {
    if (restless_[n] != 0) uniform_[Index(n)] = 0;
  }
  std::vector<char> uniform_blocks;
  for (const Patches& block : blocks_) {
    const char* first = uniform_.data + block.first;
    uniform_blocks.push_back(std::count(first, first + block.places.size(), 0) == 0 ? 1 : 0);
  }
  uniform_blocks = mesh_.ranks.gather(uniform_blocks);

  const BlockMap& map = *mesh_.map;
  std::vector<double> changes = {0};
  std::vector<BoxCopy> copies;
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    std::optional<bool> known;
    const auto has_uniform_neighbours = [&] {
      if (known) return *known;
      const std::vector<int> near = blocks_near(map, mesh_.boundaries, map.leaf(block).level, map.cells(block), 1);
      return *(known = std::all_of(near.begin(), near.end(), [&](int other) { return uniform_blocks[other] != 0; }));
    };
    Index n = blocks_[mesh_.local(block)].first;
    for_each_cell(blocks_[mesh_.local(block)].places, [&](const Int3& place) {
      const bool quiet = uniform_[n] != 0 && is_quiet(block, place, has_uniform_neighbours);
      const BoxView box = view_of(field.layout, patches_[n]);
      if (quiet && quiet_[n] == 0) add_in_parts({box, box, patches_[n].cells.count}, copies);
      if (quiet != (quiet_[n] != 0)) ++changes[0];
      quiet_[n++] = quiet ? 1 : 0;
    });
  }
  copy_boxes<Real>(refill(copies_, copies), field, spare, {}, 0);
  mesh_.ranks.sum(changes);
  return changes[0] > 0;
}

bool QuietMap::is_quiet(int block, const Int3& place, const std::function<bool()>& has_uniform_neighbours) const {
  const BlockMap& map = *mesh_.map;
  const Patches& own = blocks_[mesh_.local(block)];
  const CellBox& cells = map.cells(block);
  const Grid grid = map.grid().at_level(map.leaf(block).level);
  bool quiet = true, on_edge = false;
  for_each_cell(CellBox{place, {1, 1, 1}}.grown(along_each_axis(1, grid.dim)), [&](Int3 near) {
    for (int axis = 0; axis < grid.dim; ++axis) {
      const int count = own.places.count[axis];
      if (near[axis] >= 0 && near[axis] < count) continue;
      const bool periodic = mesh_.boundaries[axis][0] == Boundary::periodic;
      const bool at_side =
          near[axis] < 0 ? cells.first[axis] == 0 : cells.first[axis] + cells.count[axis] == grid.cells[axis];
      const bool meets_itself = periodic && cells.count[axis] == grid.cells[axis];
      on_edge = on_edge || (!meets_itself && (periodic || !at_side));
      near[axis] = meets_itself ? (near[axis] + count) % count : place[axis];
    }
    quiet = quiet && uniform_[own.first + own.places.position(near)] != 0;
  });
  return quiet && (!on_edge || has_uniform_neighbours());
}

std::vector<Tile> QuietMap::boxes(bool quiet) const {
  std::vector<Tile> found;
  for (std::size_t n = 0; n < patches_.size(); ++n) {
    if ((quiet_[n] != 0) == quiet) found.push_back(patches_[n]);
  }
  for (int axis = 0; axis < mesh_.grid().dim && patches_.size() > blocks_.size(); ++axis) found = joined(found, axis);
  return found;
}

template void QuietMap::look_at(const Field<double>&);
template void QuietMap::look_at(const Field<float>&);
template bool QuietMap::update(const Field<double>&, const Field<double>&);
template bool QuietMap::update(const Field<float>&, const Field<float>&);

}  // namespace shockmix
