#include "run/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blocks/forest.hpp"
#include "initial/lattice.hpp"
#include "io/output/blocks_group.hpp"
#include "run/advice.hpp"
#include "runtime/runtime.hpp"
#include "solver/memory.hpp"

namespace shockmix {
namespace {

/// Returns a warning about the state that the region's own material has at x, or an empty text.
std::string material_warning(const Region& region, const Materials& materials, const Point& x) {
  const auto* fill = std::get_if<MaterialFill>(&region.fill);
  const Jwl* products = fill && !region.hydrostatic ? materials.eos[fill->material].as<Jwl>() : nullptr;
  if (!products) return {};
  const Primitive state = fill->state(materials, x);
  return expansion_warning(*products, state.density(), state.pressure);
}

/// Returns the largest Courant number per unit of time that a cell in this state can have, as Diagnostics::count()
/// finds it during a run. The cell on an axis or at a centre has the largest ratio of outer face to volume.
double courant_rate(const Grid& grid, Method method, const Point& velocity, double c) {
  double rate = 0;
  for (int axis = 0; axis < grid.dim; ++axis) {
    const double crowding = axis == grid.radial_axis() && grid.lower[axis] == 0 ? 1 + int(grid.geometry) : 1;
    const double own = crowding * (std::abs(velocity[axis]) + c) / grid.spacing(axis);
    rate = method == Method::runge_kutta ? rate + own : max(own, rate);
  }
  return rate;
}

double field_bytes_per_cell(const Case& setup) {
  return (setup.problem.scheme.single ? 4 : 8) * double(setup.output.fields.size());
}

/// Returns the size of the datasets at a snapshot's root.
double resampled_bytes(const Case& setup) {
  return field_bytes_per_cell(setup) * double(setup.output_grid().all().size());
}

/// Estimates the size of the results, for a flow that holds `growth` times the cells of the base grid.
double disk_bytes(const Case& setup, const Forecast& ahead, double growth) {
  const Output& output = setup.output;
  const Grid& grid = setup.problem.grid;
  const double picture_bytes = 2e5, history_row_bytes = 250;
  const double blocks = setup.is_refined() ? growth * double(grid.all().size()) *
                                                 (field_bytes_per_cell(setup) + block_mesh_bytes_per_cell(grid.dim))
                                           : 0;
  return double(output.times.size()) *
             (resampled_bytes(setup) + blocks + picture_bytes * double(output.images.size())) +
         history_row_bytes * min(ahead.steps, 3e4) +
         (output.checkpoint_seconds > 0 ? growth * ahead.memory_bytes / 2 : 0);
}

}  // namespace

Words refinement_warnings(const Case& setup) {
  if (!setup.is_refined()) return {};
  const Refinement& refine = setup.problem.refine;
  const Grid& grid = setup.problem.grid;
  Words warnings;
  if (min(refine.interface, min(refine.shock, refine.density)) == infinity)
    warnings.emplace_back("refine: every threshold is none, so no block will be split");
  if (refine.within && !refine.within(bounds_of(grid, grid.all())))
    warnings.emplace_back("refine.within: the shape seems to lie outside the grid, so that no block will be split");
  if (setup.output.level > 0 && !setup.output.times.empty() && resampled_bytes(setup) > 1e9) {
    warnings.push_back(fmt::format(
        "output.level: resampling to level {} adds {} to each snapshot. Each level less takes 1/{} of that, "
        "and the blocks are stored in full whatever it is",
        setup.output.level, bytes_text(resampled_bytes(setup)), 1 << grid.dim));
  }
  return warnings;
}

void print_warnings(const Words& warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "shockmix: warning: {}\n", warning);
}

Forecast forecast(const Case& setup, double cells) {
  const Grid grid = setup.finest_grid();
  const Materials& materials = setup.problem.materials;
  Grid painted = grid;  // A hydrostatic column is summed cell by cell, and a forecast can do with few of them.
  for (int axis = 0; axis < grid.dim; ++axis) {
    if (setup.problem.gravity[axis] != 0) painted.cells[axis] = min(grid.cells[axis], 1000);
  }
  const Painter painter(painted, materials, setup.initial, setup.problem.gravity);
  const std::vector<Point> points = lattice(grid, grid.all(), min(cells, 4e6 / double(setup.initial.size())));

  Forecast result;
  result.warnings = concat(advice_on(setup, survey_of(setup)), refinement_warnings(setup));
  if (setup.is_refined() && !Forest::is_available())
    result.warnings.emplace_back("refine.levels: run would refuse this, as this shockmix was built without p4est");
  double rate = 0, bulk_modulus = 0, least_pressure = infinity;
  const auto visit = [&](const Primitive& state) {
    const double c = setup.problem.scheme.wood ? wood_speed(materials, state) : sound_speed(materials, state);
    rate = max(courant_rate(grid, setup.problem.scheme.method, state.velocity, c), rate);
    bulk_modulus = max(state.density() * c * c, bulk_modulus);
    if (state.pressure != 0) least_pressure = min(std::abs(state.pressure), least_pressure);
  };
  for (const Point& x : points) visit(painter.state_at(x, setup.initial.size()));
  for (std::size_t k = 0; k < setup.initial.size(); ++k) {
    const Region& region = setup.initial[k];
    const std::optional<Point> x = point_inside(region, grid, points);
    if (!x) {
      result.warnings.push_back(region.where + (region.shape->is_sampled()
                                                    ? ": none of the cells that were sampled lies in this shape"
                                                    : ": the shape lies outside the grid"));
      continue;
    }
    const Primitive state = painter.state_at(*x, k + 1);
    visit(state);
    result.states.push_back({k, *x, describe(materials, state), {}});
    if (const std::string warning = material_warning(region, materials, *x); !warning.empty())
      result.warnings.push_back(region.where + ": " + warning);
    if (std::holds_alternative<ShockFill>(region.fill)) result.states.back().shock = painter.shock_at(k, *x);
  }

  const double noise = 10 * epsilon<float> * bulk_modulus;
  if (setup.problem.scheme.single && noise > 1e-3 * least_pressure) {
    result.warnings.push_back(fmt::format(
        "scheme.precision: with rho c^2 up to {:.3g}, single precision leaves pressure noise of the order of {:.1g}, "
        "beside a pressure of {:.3g}; use double if that matters",
        bulk_modulus, noise, least_pressure));
  }

  for (const Expectation& entry : setup.expect) {
    if (entry.settings.empty() && !entry.objection.empty())
      result.warnings.push_back("verify would refuse this: " + entry.objection);
  }

  result.steps = min(std::ceil(setup.time.end * rate / setup.problem.scheme.cfl), double(setup.time.max_steps));
  result.memory_bytes = solver_bytes(setup.problem);
  const double free_bytes = backend.is_gpu ? infinity : free_bytes_of_rank(setup.problem);
  if (result.memory_bytes > free_bytes) {
    result.warnings.push_back(
        fmt::format("grid.cells: run would refuse this here, as it needs {} of memory and {} is free",
                    bytes_text(result.memory_bytes), bytes_text(free_bytes)));
  }
  const double growth = clamp(setup.problem.refine.max_bytes / result.memory_bytes, 1.0,
                              double(grid.all().size()) / double(setup.problem.grid.all().size()));
  result.most_memory_bytes = growth * result.memory_bytes;
  result.disk_bytes = disk_bytes(setup, result, 1);
  result.most_disk_bytes = disk_bytes(setup, result, growth);
  return result;
}

}  // namespace shockmix
