#include "initial/layers.hpp"

#include "geometry/slabs.hpp"

namespace shockmix {
namespace {

/// A shape judges a box by its diagonal, which says little of a long and thin one. Its bounds tell that case apart.
bool lies_far_from(const Bounds& shape, const Bounds& box, int dim) {
  for (int axis = 0; axis < dim; ++axis) {
    if (max(shape.lower[axis] - box.upper[axis], box.lower[axis] - shape.upper[axis]) > 2 * box.size()[axis])
      return true;
  }
  return false;
}

}  // namespace

Layers narrow(const Grid& grid, const std::vector<Region>& regions, const Layers& layers, const Bounds& box) {
  bool many_cells = false;
  for (int axis = 0; axis < grid.dim && !many_cells; ++axis) {
    many_cells = grid.is_stretched(axis) ? grid.place(axis, box.upper[axis]) - grid.place(axis, box.lower[axis]) > 1.5
                                         : box.size()[axis] > 1.5 * grid.spacing(axis);
  }
  Layers left;
  for (Layer layer : layers) {
    const Region& region = regions[layer.region];
    if (layer.cover == Cover::part && many_cells && lies_far_from(region.shape->bounds(), box, grid.dim)) continue;
    if (layer.cover == Cover::part && !(many_cells && region.shape->is_sampled()))
      layer.cover = region.shape->cover(box);
    if (layer.cover == Cover::all && region.is_opaque()) left.clear();
    if (layer.cover != Cover::none) left.push_back(layer);
  }
  return left;
}

LayerTree::LayerTree(const Grid& grid, const std::vector<Region>& regions, std::size_t count)
    : grid_(grid), regions_(regions), root_{grid.all(), {}} {
  for (std::size_t k = 0; k < count; ++k) root_.layers.push_back({k, regions[k].shape ? Cover::part : Cover::all});
}

/// A part's layers are found with a margin of a cell, and serve for boxes within half of that.
const Layers& LayerTree::near(const Bounds& box) {
  constexpr std::size_t few_layers = 8;
  Node* node = &root_;
  while (node->layers.size() > few_layers && node->cells.size() > 1) {
    const auto [axis, halves] = halves_of(node->cells);
    const int side = box.center()[axis] < grid_.face(axis, halves[1].first[axis]) ? 0 : 1;
    const Bounds wide = bounds_of(grid_, halves[side].grown(along_each_axis(1, grid_.dim)));
    for (int d = 0; d < grid_.dim; ++d) {
      if (!(min(box.lower[d] - wide.lower[d], wide.upper[d] - box.upper[d]) > grid_.spacing(d) / 2))
        return node->layers;
    }
    std::unique_ptr<Node>& half = node->halves[side];
    if (!half) half = std::make_unique<Node>(Node{halves[side], narrow(grid_, regions_, node->layers, wide)});
    node = half.get();
  }
  return node->layers;
}

}  // namespace shockmix
