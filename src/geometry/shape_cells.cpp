#include "geometry/shape_cells.hpp"

#include <functional>

#include "geometry/slabs.hpp"

namespace shockmix {
namespace {

/// Halves a box until the shape misses or fills a part together with `margin` cells round it, or until the part is one
/// cell. It calls found(part, cover) for each.
void sort_cells(const Shape& shape, const Grid& grid, const CellBox& box, int margin, int finest_detail,
                const std::function<void(const CellBox&, Cover)>& found) {
  const auto [longest, halves] = halves_of(box);
  const bool is_known = !shape.is_sampled() || box.count[longest] <= finest_detail;
  const Cover cover =
      is_known ? shape.cover(bounds_of(grid, box.grown(along_each_axis(margin, grid.dim)))) : Cover::part;
  if (cover != Cover::part || box.size() == 1) return found(box, cover);
  for (const CellBox& half : halves.at) sort_cells(shape, grid, half, margin, finest_detail, found);
}

}  // namespace

std::vector<CellBox> cells_in(const Shape& shape, const Grid& grid, int finest_detail) {
  std::vector<CellBox> boxes;
  sort_cells(shape, grid, grid.all(), 0, finest_detail, [&](const CellBox& part, Cover cover) {
    if (part.size() == 1 ? !(shape.level(grid.center(part.first)) > 0) : cover == Cover::none) return;
    boxes.push_back(part);
  });
  return boxes;
}

std::vector<CellBox> cells_near_surface(const Shape& shape, const Grid& grid, int reach) {
  std::vector<CellBox> boxes;
  sort_cells(shape, grid, grid.all(), reach, 1, [&](const CellBox& part, Cover cover) {
    if (cover == Cover::part) boxes.push_back(part);
  });
  return boxes;
}

}  // namespace shockmix
