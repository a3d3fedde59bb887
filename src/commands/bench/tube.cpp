#include "commands/bench/tube.hpp"

#include <nlohmann/json.hpp>

#include "case/read_case.hpp"
#include "commands/bench/balance.hpp"
#include "support/json.hpp"
#include "thermo/riemann.hpp"

namespace shockmix {
namespace {

/// The tube has Sod's (1978) states, with a second gas on the right. No wave reaches a wall.
Case tube_case(const Case& like, int axis) {
  const int dim = like.problem.grid.dim;
  const auto along = [&](double on_axis, double across) {
    std::vector<double> entries(dim, across);
    entries[axis] = on_axis;
    return entries;
  };
  const Json given = Json::parse(like.resolved);
  Json tube = Json::parse(R"({
    "materials": {"left": {"eos": "ideal", "gamma": 1.4, "cv": 1}, "right": {"eos": "ideal", "gamma": 1.6, "cv": 1}},
    "initial": [{"material": "left", "density": 1, "pressure": 1},
                {"material": "right", "density": 0.125, "pressure": 0.1}],
    "time": {"end": 0.2}})");
  tube["model"] = given["model"];
  tube["scheme"] = given["scheme"];
  for (const char* key : {"cfl", "slip_fix"}) tube["scheme"].erase(key);
  tube["grid"] = {{"lower", along(-0.5, 0)}, {"upper", along(0.5, 1)}, {"cells", along(200, 3)}};
  tube["initial"][1]["half_space"] = {{"point", along(0, 0)}, {"normal", along(1, 0)}};
  for (int other = 0; other < dim; ++other) tube["boundaries"][axis_names[other]] = "wall";
  return parse_case(tube.dump(), "the shock tube of bench");
}

Checks check_tube(const Case& setup, int axis, const Starter& start) {
  const Grid& grid = setup.problem.grid;
  Simulation simulation = start(setup);
  const RiemannSolution exact(setup.problem.materials, pure_state(0, 1, 1), pure_state(1, 0.125, 0.1));
  Balance balance(simulation);
  simulation.run_to_end();
  balance.update();

  const std::vector<OutputCell> cells = simulation.base_cells(grid.all());
  double density_error = 0, mass = 0, star_pressure = 0, star_cells = 0;
  for (Index n = 0; n < grid.all().size(); ++n) {
    const double speed = grid.center(grid.all().cell(n))[axis] / setup.time.end;
    const double density = exact.at(speed).density();
    density_error += std::abs(cells[n].density() - density);
    mass += density;
    const double place = (speed - exact.left_wave.tail) / (exact.right_wave.head - exact.left_wave.tail);
    if (place < 0.25 || place > 0.75) continue;
    star_pressure += cells[n].pressure;
    ++star_cells;
  }
  const std::string prefix = std::string("tube along ") + axis_names[axis] + ", ";
  Checks checks = balance.checks(prefix);
  // Errors of 2 % are a shock, a contact and a fan that are each smeared over ten cells; first order doubles that.
  const double smearing = setup.problem.scheme.limiter == Limiter::first_order ? 0.04 : 0.02;
  checks.push_back({prefix + "density", density_error / mass, smearing});
  checks.push_back(
      {prefix + "star pressure", std::abs(star_pressure / star_cells / exact.pressure() - 1), smearing / 2});
  return checks;
}

}  // namespace

Checks check_tubes(const Case& like, const Starter& start) {
  Checks checks;
  for (int axis = 0; axis < like.problem.grid.dim; ++axis) {
    for (const Check& check : check_tube(tube_case(like, axis), axis, start)) checks.push_back(check);
  }
  return checks;
}

}  // namespace shockmix
