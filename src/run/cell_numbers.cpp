#include "run/cell_numbers.hpp"

#include <fmt/format.h>

#include "shockmix/core/clock.hpp"
#include "thermo/thermo.hpp"

namespace shockmix {

CellNumbers::CellNumbers(const Case& setup) : problem_(setup.problem), bounds_(problem_.transport, problem_.materials) {
  const Grid grid = setup.finest_grid();
  for (int axis = 0; axis < grid.dim; ++axis) {
    width_ = max(width_, grid.spacing(axis));
    // The cell on an axis or at a centre has the closest faces for its volume, and the tightest hoops.
    const int hoops = axis == grid.radial_axis() && grid.lower[axis] == 0 ? int(grid.geometry) : 0;
    closeness_ += (hoops == 0 ? 2 : hoops == 1 ? 6 : 9) / square(grid.spacing(axis));
    for (const Wall& wall : problem_.transport.walls[axis].at) {
      if (wall.no_slip) visit_velocity(wall.velocity);
    }
  }
}

void CellNumbers::visit_velocity(const Point& velocity) {
  for (int axis = 0; axis < 3; ++axis) {
    slowest_[axis] = min(slowest_[axis], velocity[axis]);
    fastest_[axis] = max(fastest_[axis], velocity[axis]);
  }
}

void CellNumbers::visit(const Primitive& state, double courant_rate) {
  courant_rate_ = max(courant_rate, courant_rate_);
  if (!problem_.transport.diffuses() && problem_.surface_tension == 0) return;
  visit_velocity(state.velocity);
  const Acoustics own{state.pressure, state.density() * sound_speed(problem_.materials, state)};
  if (own.pressure < lowest_.pressure) lowest_ = own;
  if (own.pressure > highest_.pressure) highest_ = own;
  least_mass_per_viscosity_ =
      min(least_mass_per_viscosity_,
          state.density() / Diffusivities::weighted(state.fraction, problem_.transport.viscosity));
  viscous_ = max(viscous_, bounds_.of_momentum(state.fraction, state.mass));
  thermal_ = max(thermal_, bounds_.of_heat(state.fraction, state.mass));
}

double CellNumbers::speed() const {
  const Point spread = fastest_ - slowest_;
  const double given = max(spread[0], max(spread[1], spread[2]));
  if (given > 0) return given;
  if (highest_.pressure > lowest_.pressure)
    return (highest_.pressure - lowest_.pressure) / (highest_.impedance + lowest_.impedance);
  double fall = 0;
  for (int axis = 0; axis < problem_.grid.dim; ++axis)
    fall += std::abs(problem_.gravity[axis]) * (problem_.grid.upper[axis] - problem_.grid.lower[axis]);
  return std::sqrt(fall);
}

std::optional<double> CellNumbers::reynolds(const Primitive& state) const {
  const double mu = Diffusivities::weighted(state.fraction, problem_.transport.viscosity);
  return mu > 0 ? std::optional(state.density() * speed() * width_ / mu) : std::nullopt;
}

std::optional<double> CellNumbers::weber(const Primitive& state) const {
  const double sigma = problem_.surface_tension;
  return sigma > 0 ? std::optional(state.density() * square(speed()) * width_ / sigma) : std::nullopt;
}

CellNumbers::FirstStep CellNumbers::first_step() const {
  const double diffusivity = max(max(viscous_, thermal_), bounds_.of_mass());
  Clock clock{0, 0, infinity, problem_.scheme.cfl};
  clock.capillary_dt = capillary_dt(problem_);
  clock.plan(courant_rate_, closeness_ * diffusivity);
  const char* term = clock.dt >= clock.cfl / courant_rate_ ? "sound"
                     : clock.dt >= clock.capillary_dt      ? "surface tension"
                     : diffusivity == viscous_             ? "viscosity"
                     : diffusivity == thermal_             ? "heat conduction"
                                                           : "diffusion";
  return {clock.dt, problem_.transport.diffuses() ? clock.passes : 0, term};
}

Words CellNumbers::warnings() const {
  // In an eddy that is N cells across, the scheme's own viscosity is about U h/N (independent prototype).
  constexpr double cells_of_small_eddy = 30;
  Words warnings;
  const double least_reynolds = least_mass_per_viscosity_ * speed() * width_;
  if (least_reynolds > cells_of_small_eddy && least_reynolds < infinity) {
    warnings.push_back(
        fmt::format("materials: the Reynolds number of a cell is {0:.3g} or more, so the scheme's own viscosity hides "
                    "the fluid's in all that is under about {0:.3g} cells across; take more cells{1}",
                    least_reynolds, problem_.scheme.order == 2 ? ", or scheme.order 5" : ""));
  }
  const Transport& transport = problem_.transport;
  for (int axis = 0; axis < problem_.grid.dim; ++axis) {
    const Vec<Wall, 2>& walls = transport.walls[axis];
    if ((walls[0].no_slip || walls[1].no_slip) && sum(transport.viscosity) == 0)
      warnings.push_back(fmt::format(
          "boundaries.{}: no material has a viscosity, so the flow slips along a no-slip wall", axis_names[axis]));
    if (walls[0].temperature + walls[1].temperature > 0 && !transport.conducts())
      warnings.push_back(fmt::format(
          "boundaries.{}: no material has a conductivity, so a wall's temperature does nothing", axis_names[axis]));
  }
  return warnings;
}

}  // namespace shockmix
