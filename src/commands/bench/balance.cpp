#include "commands/bench/balance.hpp"

#include <algorithm>

#include "shockmix/mesh/metric.hpp"
#include "solver/features.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {

Balance::Balance(const Simulation& simulation)
    : simulation_(simulation), first_(simulation.totals()), start_(simulation.time()) {
  const Problem& problem = simulation.setup().problem;
  for (int axis = 0; axis < problem.grid.dim; ++axis) {
    for (int side = 0; side < 2; ++side) {
      const Boundary boundary = problem.boundaries[axis][side];
      if (boundary != Boundary::wall && boundary != Boundary::periodic) add_side(axis, side);
    }
  }
}

std::vector<double> Balance::state_in(const CellBox& box) const {
  std::vector<double> numbers;
  for (const OutputCell& cell : simulation_.base_cells(box)) {
    for (int k = 0; k < words_in<double, OutputCell>; ++k) numbers.push_back(word<double>(cell, k));
  }
  return numbers;
}

void Balance::add_side(int axis, int side) {
  const Problem& problem = simulation_.setup().problem;
  const Grid& grid = problem.grid;
  CellBox box = grid.all();
  box.count[axis] = min(2, grid.cells[axis]);
  box.first[axis] = side * (grid.cells[axis] - box.count[axis]);
  sides_.push_back({box, state_in(box)});

  box.count[axis] = 1;
  box.first[axis] = side * (grid.cells[axis] - 1);
  const std::vector<OutputCell> cells = simulation_.base_cells(box);
  const int last = grid.dim - 1;
  for (Index n = 0; n < box.size(); ++n) {
    const OutputCell& cell = cells[n];
    double area = axis == last ? mean_area(grid.geometry, grid.face(axis, side * grid.cells[axis]), 0.0)
                               : mean_area(grid.geometry, grid.center(last, box.cell(n)[last]),
                                           grid.width(last, box.cell(n)[last]));
    for (int other = 0; other < grid.dim; ++other) area *= other == axis ? 1 : grid.width(other, box.cell(n)[other]);
    const double volume = (side == 0 ? area : -area) * cell.velocity[axis];
    // The energy of a mixture depends on the model, which the host does not know.
    if (volume != 0 && *std::max_element(cell.fraction.at, cell.fraction.at + max_materials) < 1) known_ = false;
    const EnergyLine line = energy_line(problem.materials, cell);
    mass_gain_ += volume * cell.density();
    energy_gain_ +=
        volume * ((line.X + 1) * cell.pressure + line.Y + cell.density() * dot(cell.velocity, cell.velocity) / 2);
  }
}

void Balance::update() {
  for (const Side& side : sides_) known_ = known_ && state_in(side.box) == side.state;
  if (!known_) return;
  const auto compare = [&](double now, double first, double gain, double& worst) {
    const double passed = gain * (simulation_.time() - start_);
    const double error = std::abs(now - first - passed) / (std::abs(first) + std::abs(passed));
    if (error > worst || std::isnan(error)) worst = error;
  };
  compare(simulation_.totals().mass, first_.mass, mass_gain_, mass_error_);
  compare(simulation_.totals().energy, first_.energy, energy_gain_, energy_error_);
  compared_ = true;
}

Checks Balance::checks(const std::string& prefix) const {
  if (!compared_) return {};
  const Problem& problem = simulation_.setup().problem;
  // The limit lets all round-off go one way: in each step, in the sums within a tile, and in the sum over a million
  // tiles.
  const double rounding = (problem.scheme.single ? epsilon<float> : epsilon<double>) / 2;
  const double limit = double(simulation_.step() + 500) * rounding + 1e-10;
  Checks found = {{prefix + "mass", mass_error_, limit}};
  const Features used = features_of(problem);
  if (used.has(Feature::gravity) || used.has(Feature::surface_tension) || used.has(Feature::held_wall))
    return found;  // These give the flow energy.
  const auto is_tait = [&](int k) { return pure_tait(problem.materials, pure_state(k, 1, 1)) != nullptr; };
  for (int k = 0; k < problem.materials.count; ++k) {
    if (is_tait(k)) return found;
  }
  found.push_back({prefix + "energy", energy_error_, limit});
  return found;
}

}  // namespace shockmix
