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

void FarField::find_far_pressure(Side& side, const Paint& paint, double t) const {
  side.far_pressure.clear();
  for (const Primitive& state : states_beyond(problem_, paint, side.where, t))
    side.far_pressure.push_back(state.pressure);
}

/// A side that starts at another pressure than the far one starts with I = -p', so that the fluid beyond it is at rest.
void FarField::start(const Paint& paint) {
  const Grid& grid = problem_.grid;
  sides_.clear();
  faces_.clear();
  for (int n = 0; n < 2 * grid.dim; ++n) {
    const int axis = n / 2, end = n % 2;
    const std::optional<Point>& center = problem_.centers[axis][end];
    if (!center) continue;
    Side& side = sides_.emplace_back(Side{{0, axis, end, cells_along(grid, axis, end)}, {}, {}});
    find_far_pressure(side, paint, 0);
    const std::vector<Primitive> initial = paint(0, side.where.cells);
    for (std::size_t k = 0; k < initial.size(); ++k) {
      const Point ray = grid.center(side.where.cells.cell(Index(k))) - *center;
      const double r = side.distance.emplace_back(max(std::sqrt(dot(ray, ray)), grid.spacing(axis)));
      faces_.push_back({max((2 * end - 1) * ray[axis] / r, 0.0), side.far_pressure[k] - initial[k].pressure});
    }
  }
}

void FarField::advance(const FieldAccess& field, double t, double dt) {
  const Grid& grid = problem_.grid;
  const double rate = (grid.dim - 1 + int(grid.geometry)) / 2.0;
  const double round_off = 16 * (problem_.scheme.single ? epsilon<float> : epsilon<double>);
  auto face = faces_.begin();
  for (Side& side : sides_) {
    const auto& state = problem_.inflows[side.where.axis][side.where.side];
    if (state && state->depends_on_time()) find_far_pressure(side, {}, t);
    const std::vector<OutputCell> cells = field.read(0, side.where.cells);
    for (std::size_t k = 0; k < cells.size(); ++k, ++face) {
      const double c = cells[k].sound_speed, excess = cells[k].pressure - side.far_pressure[k];
      // The round-off in a cell's pressure must not stir a side that is at rest.
      if (std::abs(excess) > round_off * cells[k].density() * c * c)
        face->memory += min(dt * rate * c / side.distance[k], 1.0) * excess;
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
