// A place is reached by few of a case's regions, however many there are. These find those few.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "initial/region.hpp"

namespace shockmix {

/// A layer is a region that reaches into some box.
struct Layer {
  std::size_t region;
  Cover cover;
};
using Layers = std::vector<Layer>;

/// Drops the layers that miss a box, and those that a later one hides there.
Layers narrow(const Grid& grid, const std::vector<Region>& regions, const Layers& layers, const Bounds& box);

/// This halves the grid again and again, as far as it is asked, and keeps the layers of each part.
class LayerTree {
 public:
  /// It takes the first `count` regions. Keep them alive beside it.
  LayerTree(const Grid& grid, const std::vector<Region>& regions, std::size_t count);

  /// Returns layers among which are all that matter in a box, which may be a point.
  const Layers& near(const Bounds& box);

 private:
  struct Node {
    CellBox cells;
    Layers layers;
    std::array<std::unique_ptr<Node>, 2> halves{};
  };

  Grid grid_;
  const std::vector<Region>& regions_;
  Node root_;
};

}  // namespace shockmix
