#include "initial/held_sides.hpp"

#include <algorithm>

#include "geometry/slabs.hpp"

namespace shockmix {

HeldSides::HeldSides(const Problem& problem) : dim_(problem.grid.dim) {
  constexpr Index most_cells = 1 << 19;
  Index cells = 0;
  for (int level = 0; level <= problem.refine.levels && (level == 0 || cells << dim_ <= most_cells); ++level) {
    finest_ = level;
    for (int n = 0; n < 2 * dim_; ++n) {
      if (!sides_with_states(problem)[n / 2][n % 2]) continue;
      sides_.push_back({level, n / 2, n % 2, cells_along(problem.grid.at_level(level), n / 2, n % 2)});
      cells += sides_.back().cells.size();
    }
  }
  states_.resize(cells);
}

HeldSides::HeldSides(const Problem& problem, const Paint& paint) : HeldSides(problem) {
  auto next = states_.begin();
  for (const SideCells& side : sides_) {
    for_each_slab(side.cells, [&](const CellBox& slab) {
      const std::vector<Primitive> painted = paint(side.level, slab);
      next = std::copy(painted.begin(), painted.end(), next);
    });
  }
}

HeldSides::HeldSides(const Problem& problem, const std::vector<double>& numbers) : HeldSides(problem) {
  constexpr int each = words_in<double, Primitive>;
  if (numbers.size() != states_.size() * each) throw std::runtime_error("the states at its sides do not fit the grid");
  for (std::size_t n = 0; n < numbers.size(); ++n) word<double>(states_[n / each], int(n % each)) = numbers[n];
}

std::vector<double> HeldSides::numbers() const {
  std::vector<double> all;
  for (const Primitive& state : states_) {
    for (int k = 0; k < words_in<double, Primitive>; ++k) all.push_back(word<double>(state, k));
  }
  return all;
}

std::vector<Primitive> HeldSides::at(int level, const CellBox& cells) const {
  const int held = min(level, finest_);
  const CellBox wanted = cells.at_level(level, held, dim_);
  Index first = 0;
  for (const SideCells& side : sides_) {
    if (side.level == held && wanted.intersection(side.cells).size() == wanted.size()) {
      std::vector<Primitive> found;
      for_each_cell(cells, [&](const Int3& cell) {
        found.push_back(states_[first + side.cells.position(CellBox{cell}.at_level(level, held, dim_).first)]);
      });
      return found;
    }
    first += side.cells.size();
  }
  throw std::logic_error("cells were asked for that lie on no inflow or open side");
}

}  // namespace shockmix
