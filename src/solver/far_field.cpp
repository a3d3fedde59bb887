#include "solver/far_field.hpp"

namespace shockmix {

Index FarField::first_face(const Problem& problem, int axis, int side) {
  if (!problem.centers[axis][side]) return -1;
  Index before = 0;
  for (int n = 0; n < 2 * axis + side; ++n) {
    if (problem.centers[n / 2][n % 2]) before += cells_along(problem.grid, n / 2, n % 2).size();
  }
  return before;
}

/// A side that starts at another pressure than the far one starts with I = -p', so that the fluid beyond it is at rest.
void FarField::start(const Paint& paint) {
  const Grid& grid = problem_.grid;
  const double spreading = (grid.dim - 1 + int(grid.geometry)) / 2.0;
  const double round_off = 16 * (problem_.scheme.single ? epsilon<float> : epsilon<double>);
  sides_.clear();
  faces_.clear();
  far_sides_.clear();
  for (int n = 0; n < 2 * grid.dim; ++n) {
    const int axis = n / 2, end = n % 2;
    const std::optional<Point>& center = problem_.centers[axis][end];
    if (!center) continue;
    const SideCells& side = sides_.emplace_back(SideCells{0, axis, end, cells_along(grid, axis, end)});
    const std::vector<Primitive> initial = paint(0, side.cells), far = states_beyond(problem_, paint, side, 0);
    for (std::size_t k = 0; k < initial.size(); ++k) {
      const Point ray = grid.center(side.cells.cell(Index(k))) - *center;
      const double r = max(std::sqrt(dot(ray, ray)), grid.spacing(axis));
      far_sides_.push_back({far[k].pressure, r, spreading, round_off});
      faces_.push_back({max((2 * end - 1) * ray[axis] / r, 0.0), far[k].pressure - initial[k].pressure});
    }
  }
}

void FarField::advance(const FieldAccess& field, double t, double dt) {
  std::size_t n = 0;
  for (const SideCells& side : sides_) {
    const auto& state = problem_.inflows[side.axis][side.side];
    const bool is_driven = state && state->depends_on_time();
    const std::vector<Primitive> far = is_driven ? states_beyond(problem_, {}, side, t) : std::vector<Primitive>();
    const std::vector<OutputCell> cells = field.read(0, side.cells);
    for (std::size_t k = 0; k < cells.size(); ++k, ++n) {
      if (is_driven) far_sides_[n].pressure = far[k].pressure;
      faces_[n].memory += far_sides_[n].gain(cells[k].density(), cells[k].pressure, cells[k].sound_speed, dt);
    }
  }
}

std::vector<double> FarField::memory() const {
  std::vector<double> numbers;
  for (const SideFace& face : faces_) numbers.push_back(face.memory);
  return numbers;
}

void FarField::restore(const std::vector<double>& memory) {
  if (memory.size() != faces_.size()) throw std::runtime_error("its open sides do not fit the grid");
  for (std::size_t n = 0; n < faces_.size(); ++n) faces_[n].memory = memory[n];
}

}  // namespace shockmix
