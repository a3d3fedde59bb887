#include "commands/exact/exact.hpp"

#include <fmt/format.h>

#include <set>

#include "initial/painter.hpp"
#include "solver/side_states.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

constexpr const char* scope =
    "an exact solution needs two uniform states, or a shock and one interface, side by side along x";

void collect_faces(const Shape& shape, const Bounds& box, std::set<double>& faces) {
  const std::optional<double> face = shape.flat_face(box, 0);
  if (!face) {
    if (shape.cover(box) == Cover::part)
      throw std::invalid_argument(fmt::format("{}; use boxes or half spaces", scope));
    return;
  }
  faces.insert(*face);
  Bounds low = box, high = box;
  low.upper[0] = high.lower[0] = *face;
  collect_faces(shape, low, faces);
  collect_faces(shape, high, faces);
}

/// Returns the grid's ends, and every place between them at which the state may jump.
std::set<double> possible_breaks(const Case& setup, const Bounds& all) {
  if (setup.problem.grid.geometry != Geometry::cartesian)
    throw std::invalid_argument("an exact solution needs cartesian geometry");
  std::set<double> faces = {all.lower[0], all.upper[0]};
  for (const Region& region : setup.initial) {
    const auto* material = std::get_if<MaterialFill>(&region.fill);
    const auto* shock = std::get_if<ShockFill>(&region.fill);
    const bool uniform =
        region.share.is_constant() && (material ? material->is_uniform() : shock && shock->decay == infinity);
    if (!uniform || (region.shape && region.shape->is_sampled()))
      throw std::invalid_argument(fmt::format("{}, and no formula in x, decay or file", scope));
    if (region.shape) collect_faces(*region.shape, all, faces);
  }
  return faces;
}

}  // namespace

void require_undriven(const Case& setup, const std::string& solution) {
  if (setup.has_gravity())
    throw InputError(fmt::format("{}: physics.gravity: {} needs a flow without gravity", setup.file, solution));
  if (setup.problem.obstacles || !setup.problem.sources.empty())
    throw InputError(fmt::format("{}: {} needs a flow without obstacles and sources", setup.file, solution));
  for (const SideCells& side : all_side_parts(setup.problem)) {
    const SidePart part = part_of(setup.problem, side);
    if (!part.state && !part.wave && !part.shape) continue;
    throw InputError(fmt::format("{}: boundaries.{}: {} needs sides without a {} of their own", setup.file,
                                 axis_names[side.axis], solution,
                                 part.shape   ? "patch"
                                 : part.state ? "state"
                                              : "wave"));
  }
}

void require_euler_flow(const Case& setup, const std::string& solution) {
  require_undriven(setup, solution);
  if (setup.problem.transport.diffuses())
    throw InputError(
        fmt::format("{}: {} needs a flow without viscosity, conduction or diffusion", setup.file, solution));
}

ExactSolution::ExactSolution(const Case& setup) : setup_(setup) {
  require_euler_flow(setup, "an exact solution");
  const Painter painter(setup.problem.grid, setup.problem.materials, setup.initial);
  const Bounds all = bounds_of(setup.problem.grid, setup.problem.grid.all());
  try {
    std::vector<double> breaks;
    std::vector<Primitive> states;
    const std::set<double> faces = possible_breaks(setup, all);
    for (auto low = faces.begin(), high = std::next(low); high != faces.end(); ++low, ++high) {
      const Primitive state =
          painter.state_at({(*low + *high) / 2, all.center()[1], all.center()[2]}, setup.initial.size());
      if (!states.empty() && nearly_same(state, states.back())) continue;
      if (!states.empty()) breaks.push_back(*low);
      states.push_back(state);
    }
    if (states.size() != 2 && states.size() != 3)
      throw std::invalid_argument(fmt::format("{}, and this case has {} states", scope, states.size()));
    origin_ = breaks[0];
    if (states.size() == 3) follow_shock(breaks, states);
    riemann_.emplace(setup.problem.materials, states.front(), states.back());
  } catch (const std::invalid_argument& error) {
    throw InputError(fmt::format("{}: initial: {}", setup.file, error.what()));
  }
}

/// Once the shock has met the interface, the outer states are neighbours.
void ExactSolution::follow_shock(const std::vector<double>& breaks, const std::vector<Primitive>& states) {
  between_ = states[1];
  for (const int shock : {0, 1}) {
    const Primitive &behind = states[2 * shock], &beyond = states[2 - 2 * shock];
    const WaveCurve::Wave wave =
        WaveCurve(setup_.problem.materials, between_, shock == 0 ? 1 : -1).to(max(behind.pressure, between_.pressure));
    const double du = wave.star.velocity[0] - between_.velocity[0];
    // The tolerances allow for rounded data.
    const bool is_shock = behind.pressure > between_.pressure &&
                          std::abs(wave.star.velocity[0] - behind.velocity[0]) < 2e-3 * std::abs(du) &&
                          std::abs(wave.star.density() - behind.density()) < 2e-3 * behind.density();
    if (!is_shock || beyond.pressure != between_.pressure || beyond.velocity[0] != between_.velocity[0]) continue;
    shock_speed_ = wave.head;
    start_ = (breaks[1 - shock] - breaks[shock]) / (shock_speed_ - between_.velocity[0]);
    origin_ = breaks[shock] + shock_speed_ * start_;
    return;
  }
  throw std::invalid_argument(
      fmt::format("{}, and these three states are not a shock that runs toward an interface", scope));
}

Primitive ExactSolution::at(double x, double time) const {
  if (time > start_) return riemann_->at((x - origin_) / (time - start_));
  const double shock = origin_ + shock_speed_ * (time - start_),
               contact = origin_ + between_.velocity[0] * (time - start_);
  return x < min(shock, contact)   ? riemann_->left_curve.outer()
         : x < max(shock, contact) ? between_
                                   : riemann_->right_curve.outer();
}

SampledFields ExactSolution::fields(double time) const {
  return {setup_, time, 0, [this, time](const CellBox& box) {
            std::vector<OutputCell> cells;
            for (Index n = 0; n < box.size(); ++n) {
              const double x = setup_.problem.grid.center(0, box.cell(n)[0]);
              cells.push_back(n < box.count[0] ? describe(setup_.problem.materials, at(x, time))
                                               : OutputCell(cells[n - box.count[0]]));
            }
            return cells;
          }};
}

}  // namespace shockmix
