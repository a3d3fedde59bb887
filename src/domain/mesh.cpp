#include "domain/mesh.hpp"

#include <algorithm>
#include <tuple>

#include "blocks/boundary_image.hpp"
#include "domain/transfer.hpp"

namespace shockmix {
namespace {

Block describe(const BlockMap& map, const Boundaries& boundaries, int number) {
  const Grid grid = map.grid().at_level(map.leaf(number).level);
  const auto walls = [&](int axis) {
    constexpr double far_away = 1e18;
    return Vec<double, 2>{boundaries[axis][0] == Boundary::wall ? 0 : -far_away,
                          boundaries[axis][1] == Boundary::wall ? grid.cells[axis] : far_away};
  };
  return {map.cells(number),
          grid.cells,
          grid.lower,
          grid.spacing(),
          make_vec<3>([&](int axis) { return 1 / grid.spacing(axis); }),
          make_vec<3>(walls),
          filled<3>(filled<2>(-1)),
          {},
          grid.is_stretched(),
          {}};
}

/// Returns the links on one side of a block: none, one to a coarser block, or one from each finer one.
std::vector<CoarseFineLink> links_of(const BlockMap& map, const Boundaries& boundaries, int block, int axis, int side) {
  const Leaf& leaf = map.leaf(block);
  const int count = map.tiling().base_blocks()[axis] << leaf.level;
  Int3 place = leaf.place;
  place[axis] += 2 * side - 1;
  if ((place[axis] < 0 || place[axis] == count) && boundaries[axis][0] != Boundary::periodic) return {};
  place[axis] = (place[axis] + count) % count;
  if (map.find(leaf.level, place) >= 0) return {};
  const int coarse = leaf.level == 0 ? -1 : map.find(leaf.level - 1, {place[0] / 2, place[1] / 2, place[2] / 2});
  if (coarse >= 0) return {{axis, block, side, coarse}};
  CellBox children = CellBox{place, {1, 1, 1}}.at_level(0, 1, map.grid().dim);
  children.first[axis] += 1 - side;
  children.count[axis] = 1;
  std::vector<CoarseFineLink> links;
  for_each_cell(children, [&](const Int3& child) {
    links.push_back({axis, map.find(leaf.level + 1, child), 1 - side, block});
  });
  return links;
}

}  // namespace

Mesh::Mesh(const Problem& problem, std::shared_ptr<const BlockMap> its_map)
    : map(std::move(its_map)), boundaries(problem.boundaries), ranks(problem.ranks), problem_(&problem) {
  for (int number = map->first_own(); number < map->end_own(); ++number) {
    Block& block = on_host.emplace_back(describe(*map, boundaries, number));
    for (int n = 0; n < 2 * grid().dim && problem.refine.levels > 0; ++n) {
      const int axis = n / 2, side = n % 2;
      const std::vector<CoarseFineLink> links = links_of(*map, boundaries, number, axis, side);
      if (links.empty()) continue;
      block.first_record[axis][side] = int(flux_records);
      block.is_finer[axis][side] = links[0].fine == number;
      flux_records += block.cells.size() / block.cells.count[axis];
      std::copy_if(links.begin(), links.end(), std::back_inserter(coarse_fine_links),
                   [&](const CoarseFineLink& link) { return link.fine == number || !map->owns(link.fine); });
    }
  }
  std::sort(coarse_fine_links.begin(), coarse_fine_links.end(), [](const CoarseFineLink& a, const CoarseFineLink& b) {
    return std::tie(a.fine, a.axis, a.side) < std::tie(b.fine, b.axis, b.side);
  });
  for (int axis = 0; axis < grid().dim; ++axis) {
    if (grid().is_stretched(axis)) tabulate_sizes(axis);
  }
  blocks = to_device(on_host);
}

void Mesh::tabulate_sizes(int axis) {
  const Grid& grid = this->grid();
  const Index pitch = grid.cells[axis] + 2 * CellSizes::margin;
  std::vector<double> table(CellSizes::rows * pitch);
  for (int n = 0; n < pitch; ++n) {
    CellBox cell;
    const int i = cell.first[axis] = n - CellSizes::margin;
    const BoundaryImage image = boundary_images(grid, boundaries, cell)[0];
    const int source = image.source.first[axis];
    table[CellSizes::coarseness * pitch + n] = grid.coarseness(axis, source);
    table[CellSizes::fineness * pitch + n] = 1 / grid.coarseness(axis, source);
    table[CellSizes::center * pitch + n] = grid.center(axis, image.mirrored[axis] ? source : i);
  }
  const double* in_double = sizes_in_double_.emplace_back(to_device(table)).data();
  const float* in_single =
      sizes_in_single_.emplace_back(to_device(std::vector<float>(table.begin(), table.end()))).data();
  for (Block& block : on_host) {
    const int first = CellSizes::margin + block.cells.first[axis];
    block.sizes[axis] = {in_double + first, in_single + first, pitch};
  }
}

std::vector<Tile> Mesh::whole_blocks() const {
  std::vector<Tile> boxes;
  for (int block = map->first_own(); block < map->end_own(); ++block) boxes.push_back(tile(block, map->cells(block)));
  return boxes;
}

}  // namespace shockmix
