#include "initial/uniformity.hpp"

#include <fmt/format.h>

#include "support/error.hpp"

namespace shockmix {

void require_uniform_in_y(const Painter& painter, const Grid& grid, int most, const std::string& where) {
  const Int3 stride = make_vec<3>([&](int axis) { return (grid.cells[axis] - 1) / most + 1; });
  const auto state = [&](const Int3& cell) { return painter.paint({cell, {1, 1, 1}})[0]; };
  for (Int3 cell{}; cell[0] < grid.cells[0]; cell[0] += stride[0]) {
    const Primitive lowest = state({cell[0], 0, 0});
    for (cell[1] = stride[1]; cell[1] < grid.cells[1]; cell[1] += stride[1]) {
      if (nearly_same(state(cell), lowest)) continue;
      throw InputError(fmt::format("{}: tangential is for flows that do not vary in y, and this one does at {}", where,
                                   position_text(grid.center(cell), 2)));
    }
  }
}

}  // namespace shockmix
