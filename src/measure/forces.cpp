#include "measure/forces.hpp"

#include <numeric>
#include <utility>

#include "case/field_names.hpp"
#include "geometry/interpolation.hpp"
#include "geometry/obstacles.hpp"

namespace shockmix {
namespace {

/// Returns, for each obstacle, the fluid cells that push it along an axis, with their signed areas.
std::vector<std::vector<WeightedCell>> wet_faces(const Obstacles& obstacles, const CellSet& surface, int axis) {
  const Grid& grid = obstacles.grid();
  std::vector<std::vector<WeightedCell>> faces(obstacles.list().size());
  for (const CellBox& run : surface.runs()) {
    for_each_cell(run, [&](const Int3& cell) {
      const Obstacle* body = obstacles.holder(grid.center(cell));
      const Bounds bounds = bounds_of(grid, {cell});
      for (const int way : {-1, 1}) {
        Int3 beside = cell;
        beside[axis] += way;
        if (body && obstacles.is_fluid(beside))
          faces[body - obstacles.list().data()].push_back(
              {obstacles.on_grid(beside).value_or(cell), -way * volume_of(grid, bounds) / bounds.size()[axis]});
      }
    });
  }
  return faces;
}

}  // namespace

Forces::Forces(const Problem& problem, double ambient_pressure, Gauges& gauges) {
  if (!problem.obstacles) return;
  constexpr std::size_t cells_of_reading = 32;  // One thread of a GPU adds them up.
  const CellSet surface = problem.obstacles->near_fluid(1);
  const int axes = flat_axes(problem.grid);
  components_.resize(problem.obstacles->list().size() * axes);
  for (int axis = 0; axis < axes; ++axis) {
    std::size_t number = axis;
    for (const std::vector<WeightedCell>& faces : wet_faces(*problem.obstacles, surface, axis)) {
      Component& component = components_[std::exchange(number, number + axes)];
      component.first_reading = int(gauges.readings.size());
      for (std::size_t n = 0; n < faces.size(); ++n) {
        if (n % cells_of_reading == 0) gauges.readings.push_back({{Quantity::pressure}, int(gauges.cells.size()), 0});
        gauges.cells.push_back(faces[n].cell);
        gauges.weights.push_back(faces[n].weight);
        gauges.readings.back().end = int(gauges.cells.size());
        component.ambient += faces[n].weight * ambient_pressure;
      }
      component.end_reading = int(gauges.readings.size());
    }
  }
}

void Forces::append(const double* readings, std::vector<double>& row) const {
  for (const Component& component : components_)
    row.push_back(
        std::accumulate(readings + component.first_reading, readings + component.end_reading, -component.ambient));
}

}  // namespace shockmix
