#include "solver/patches.hpp"

#include "blocks/boundary_image.hpp"
#include "geometry/slabs.hpp"

namespace shockmix {
namespace {

/// A cell beyond a corner has the patches of the cell that it is the image of.
PatchedBox patches_beyond(const Problem& problem, int level, const Int3& cell) {
  const Grid grid = problem.grid.at_level(level);
  const Int3 source = boundary_images(grid, problem.boundaries, {cell})[0].source.first;
  PatchedBox found{{cell}, problem.boundaries, filled<3>(filled<2>(-1))};
  for (int axis = 0; axis < grid.dim; ++axis) {
    if (cell[axis] >= 0 && cell[axis] < grid.cells[axis]) continue;
    const int side = cell[axis] < 0 ? 0 : 1;
    found.patches[axis][side] = patch_at(problem, {level, axis, side, {}}, source);
    found.kinds[axis][side] = part_of(problem, axis, side, found.patches[axis][side]).kind;
  }
  return found;
}

}  // namespace

std::vector<PatchedBox> cut_at_patches(const Problem& problem, int level, const CellBox& box) {
  const Grid grid = problem.grid.at_level(level);
  bool meets_patches = false;
  for (int axis = 0; axis < grid.dim; ++axis) {
    meets_patches = meets_patches || (box.first[axis] < 0 && !problem.patches[axis][0].empty()) ||
                    (box.first[axis] + box.count[axis] > grid.cells[axis] && !problem.patches[axis][1].empty());
  }
  if (!meets_patches) return {{box, problem.boundaries, filled<3>(filled<2>(-1))}};

  PatchedBox whole = patches_beyond(problem, level, box.first);
  whole.cells = box;
  bool is_alike = true;
  for (Index n = 1; n < box.size() && is_alike; ++n) {
    const PatchedBox own = patches_beyond(problem, level, box.cell(n));
    for (int k = 0; k < 6; ++k) is_alike = is_alike && own.patches[k / 2][k % 2] == whole.patches[k / 2][k % 2];
  }
  if (is_alike) return {whole};
  std::vector<PatchedBox> parts;
  for (const CellBox& half : halves_of(box).second.at) {
    const std::vector<PatchedBox> own = cut_at_patches(problem, level, half);
    parts.insert(parts.end(), own.begin(), own.end());
  }
  return parts;
}

}  // namespace shockmix
