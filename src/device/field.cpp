#include "shockmix/mesh/field.hpp"

#include <climits>
#include <stdexcept>

#include "shockmix/methods/lanes.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace shockmix {
namespace {

constexpr int layers = 2 * ghosts;

SHOCKMIX_INLINE int ghost_cell(int layer, int live) { return layer < ghosts ? layer - ghosts : live + layer - ghosts; }

/// Follows a cell index beyond the grid back to a live one, across as many boundaries as it takes on a tiny grid.
struct Image {
  int cell;
  bool mirrored = false, held = false;

  Image(int index, int cells, const Vec<Boundary, 2>& sides) : cell(index) {
    while (cell < 0 || cell >= cells) {
      const bool high = cell >= cells;
      const Boundary kind = sides[high ? 1 : 0];
      if (kind == Boundary::periodic) {
        cell += high ? -cells : cells;
      } else if (kind == Boundary::wall) {
        cell = high ? cells - 1 - (cell - cells) : -1 - cell;
        mirrored = !mirrored;
      } else {
        cell = high ? cells - 1 : 0;
        held = kind == Boundary::inflow;
      }
    }
  }
};

/// A march across rows touches a new 4 kB page with every load, unless the pages are large.
void ask_for_large_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#if defined(__linux__) && !defined(KOKKOS_ENABLE_CUDA) && !defined(KOKKOS_ENABLE_HIP)
  constexpr std::size_t page = 4096;
  const std::size_t skip = (page - reinterpret_cast<std::uintptr_t>(data) % page) % page;
  if (bytes > skip + page) madvise(static_cast<char*>(data) + skip, (bytes - skip) / page * page, MADV_HUGEPAGE);
#endif
}

/// A team copies a stretch of one line of one layer.
template <class Real> struct GhostKernel {
  static constexpr int stretch = 1024;
  Field<Real> field;
  Kokkos::View<Block*> blocks;
  Kokkos::View<GhostSource*> sources;
  Kokkos::View<Real*> held;
  int axis, normal_momentum;
  bool keep;

  /// The two other axes; a line runs along `inner`.
  SHOCKMIX_INLINE int inner() const { return axis == 0 ? 1 : 0; }
  SHOCKMIX_INLINE int outer() const { return axis == 2 ? 1 : 2; }
  SHOCKMIX_INLINE int rim(int other) const { return other < axis ? ghosts : 0; }
  SHOCKMIX_INLINE Index room(int other) const { return Index(field.layout.capacity[other]) + 2 * rim(other); }
  SHOCKMIX_INLINE Index stretches() const { return divide_up<Index>(room(inner()), stretch); }
  Index teams() const { return Index(blocks.extent(0)) * room(outer()) * stretches(); }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    const Layout& layout = field.layout;
    const Index rank = team.league_rank(), first = rank % stretches() * stretch;
    const Index line = rank / stretches() % room(outer()), block = rank / stretches() / room(outer());
    const Int3 live = blocks(block).cells.count;
    if (line >= live[outer()] + 2 * rim(outer())) return;
    const int n = int(min<Index>(stretch, live[inner()] + 2 * rim(inner()) - first));
    const Index step = layout.stride[inner()], across = layout.stride[axis];
    const Index along = (first - rim(inner())) * step + (line - rim(outer())) * layout.stride[outer()];

    for (int layer = 0; layer < layers; ++layer) {
      const GhostSource source = sources((block * 3 + axis) * layers + layer);
      const Index to = layout.offset(block, {}) + ghost_cell(layer, live[axis]) * across + along;
      const Index from = layout.offset(source.block, {}) + source.layer * across + along;
      const bool holds = source.held >= 0 && held.size() > 0;
      for (int k = 0; k < layout.n_vars; ++k) {
        const Real sign = source.mirrored && k == normal_momentum ? -1 : 1;
        const Real* in = field.at(from + k * layout.variable_stride);
        Real* out = field.at(to + k * layout.variable_stride);
        Real* kept =
            holds ? &held(((source.held * room(outer()) + line) * layout.n_vars + k) * room(inner()) + first) : nullptr;
        for (int i = team.team_rank(); i < n; i += team.team_size()) {
          if (holds && keep) kept[i] = sign * in[i * step];
          out[i * step] = holds ? kept[i] : sign * in[i * step];
        }
      }
    }
  }
};

int checked_league_size(Index teams) {
  if (teams > INT_MAX) throw std::length_error("the grid needs more teams than one kernel launch can have");
  return int(teams);
}

}  // namespace

Mesh::Mesh(const Grid& whole, const Boundaries& boundaries, const Int3& block_cells)
    : grid(whole),
      cut(whole, block_cells),
      blocks("shockmix::blocks", cut.count()),
      ghost_sources("shockmix::ghost_sources", cut.count() * 3 * layers) {
  const auto host_blocks = Kokkos::create_mirror(blocks);
  const auto host_sources = Kokkos::create_mirror(ghost_sources);
  for (Index b = 0; b < cut.count(); ++b) {
    const Int3 place = CellBox{{}, cut.blocks}.cell(b);
    Block& block = host_blocks(b);
    block.origin = grid.lower;
    const Vec<Boundary, 2>& sides = boundaries[grid.dim - 1];
    block.radial_walls = {sides[0] == Boundary::wall ? 0 : -1e18,
                          sides[1] == Boundary::wall ? grid.cells[grid.dim - 1] : 1e18};
    for (int axis = 0; axis < 3; ++axis) {
      const int size = cut.block_cells[axis], first = place[axis] * size, live = min(size, grid.cells[axis] - first);
      block.cells.first[axis] = first;
      block.cells.count[axis] = live;
      block.spacing[axis] = grid.spacing(axis);
      block.per_length[axis] = 1 / grid.spacing(axis);
      for (int layer = 0; layer < layers && axis < grid.dim; ++layer) {
        const Image image(first + ghost_cell(layer, live), grid.cells[axis], boundaries[axis]);
        Int3 neighbour = place;
        neighbour[axis] = image.cell / size;
        host_sources((b * 3 + axis) * layers + layer) = {int(cut.block_at(neighbour)), image.cell % size,
                                                         image.mirrored, image.held ? held_layers[axis]++ : -1};
      }
    }
  }
  Kokkos::deep_copy(blocks, host_blocks);
  Kokkos::deep_copy(ghost_sources, host_sources);
}

void Tiles::assign(const std::vector<Tile>& boxes, TileShape shape) {
  Int3& extent = shape.extent;
  const auto too_few = [&] {
    Index count = 0;
    for (const Tile& box : boxes) count += CellBox{{}, pieces(box.cells.count, extent)}.size();
    return count < DefaultLanes<double>::teams_to_fill();
  };
  constexpr int shortest = 8;  // a march spends about three rounds on starting
  while (shape.flexible >= 0 && extent[shape.flexible] > shortest && too_few())
    extent[shape.flexible] = max(extent[shape.flexible] * 3 / 4, shortest);

  std::vector<Tile> tiles;
  for (const Tile& box : boxes) {
    const Int3& cells = box.cells.count;
    const CellBox places{{}, pieces(cells, extent)};
    for (Index n = 0; n < places.size(); ++n) {
      const Int3 place = places.cell(n);
      Tile tile{box.block, {}};
      for (int axis = 0; axis < 3; ++axis) {
        // Along x a tile is whole packs; along the other axes the tiles take even shares.
        const auto start = [&](Index k) {
          return int(axis == 0 ? min<Index>(k * extent[0], cells[0]) : k * cells[axis] / places.count[axis]);
        };
        tile.cells.first[axis] = box.cells.first[axis] + start(place[axis]);
        tile.cells.count[axis] = start(place[axis] + 1) - start(place[axis]);
      }
      tiles.push_back(tile);
    }
  }
  size_ = checked_league_size(Index(tiles.size()));
  if (list_.size() < tiles.size())
    list_ = Kokkos::View<Tile*>("shockmix::tiles", list_.size() == 0 ? tiles.size() : 2 * tiles.size());
  Kokkos::deep_copy(Kokkos::subview(list_, std::make_pair(0, size_)),
                    Kokkos::View<Tile*, Kokkos::HostSpace, Kokkos::MemoryUnmanaged>(tiles.data(), size_));
}

std::vector<Tile> whole_blocks(const Mesh& mesh) {
  const auto blocks = Kokkos::create_mirror(mesh.blocks);
  Kokkos::deep_copy(blocks, mesh.blocks);
  std::vector<Tile> boxes;
  for (int b = 0; b < int(blocks.size()); ++b) boxes.push_back({b, {{}, blocks(b).cells.count}});
  return boxes;
}

template <class Real> Field<Real>::Field(const char* label, const Layout& shape)
    : layout(shape), data(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), layout.size) {
  ask_for_large_pages(data.data(), data.size() * sizeof(Real));
  Kokkos::deep_copy(data, Real(0));
}

template <class Real> void GhostFiller<Real>::hold(const Field<Real>& field) {
  for (int axis = 0; axis < mesh_.grid.dim; ++axis) {
    const GhostKernel<Real> shape{field, {}, {}, {}, axis, 0, true};
    const Index layer = shape.room(shape.inner()) * shape.room(shape.outer()) * field.layout.n_vars;
    held_[axis] = Kokkos::View<Real*>("shockmix::inflow", mesh_.held_layers[axis] * layer);
    run(field, axis, true);
  }
}

template <class Real> void GhostFiller<Real>::run(const Field<Real>& field, int axis, bool keep) const {
  const int normal = momentum_ < 0 ? -1 : momentum_ + axis;
  const GhostKernel<Real> kernel{field, mesh_.blocks, mesh_.ghost_sources, held_[axis], axis, normal, keep};
  const Kokkos::TeamPolicy<> policy(checked_league_size(kernel.teams()), DefaultLanes<Real>::team_size(128));
  Kokkos::parallel_for("shockmix::ghost_cells", policy, kernel);
}

template struct Field<double>;
template struct Field<float>;
template class GhostFiller<double>;
template class GhostFiller<float>;

}  // namespace shockmix
