#include "commands/verify/reference.hpp"

#include "commands/exact/exact.hpp"
#include "commands/verify/finer_run.hpp"
#include "geometry/interpolation.hpp"
#include "initial/painter.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

Values at_centers(const Grid& grid, const CellBox& box, const std::function<double(const Point&)>& f) {
  Values values(box.size());
  for (Index n = 0; n < box.size(); ++n) values[n] = f(grid.center(box.cell(n)));
  return values;
}

/// Runs the same case along a ray from the origin, on a fine 1D grid that reaches the farthest corner.
/// It has `cells` cells to the length of the x axis.
class RadialRun {
 public:
  RadialRun(const Case& setup, int cells, double time) : line_(setup) {
    require_undriven(setup, "a radial reference");
    const Grid& grid = setup.problem.grid;
    Grid& ray = line_.problem.grid = Grid();
    ray.lower[0] = 0;
    Point corner{};
    for (int axis = 0; axis < grid.dim; ++axis) corner[axis] = max(-grid.lower[axis], grid.upper[axis]);
    ray.cells[0] = int(min(std::ceil(cells * std::sqrt(dot(corner, corner)) / corner[0]), 1e8));
    ray.upper[0] = corner[0] * ray.cells[0] / cells;
    ray.geometry = Geometry(grid.dim - 1 + int(grid.geometry));
    if (ray.geometry == Geometry::cartesian)
      throw InputError(setup.file + ": a radial reference needs a flow that is round about the origin");
    line_.problem.boundaries[0] = {Boundary::wall, setup.problem.boundaries[0][1]};
    line_.problem.centers = {};
    line_.problem.transport.walls[0][0] = {};
    if (setup.problem.centers[0][1]) line_.problem.centers[0][1] = Point{};
    line_.problem.scheme.wood = false;
    if (setup.problem.scheme.method == Method::unsplit) line_.problem.scheme.method = Method::split;
    line_.problem.scheme.slip_fix = SlipFix::none;
    line_.problem.refine = {};
    line_.problem.ranks = {};
    line_.problem.block_cells = {};
    line_.output.level = 0;
    line_.time = {time};
    simulation_.emplace(line_).run_to_end();
  }

  Values read(const std::string& field, const Grid& grid, const CellBox& box) const {
    const Grid& ray = line_.problem.grid;
    if (starts_with(field, "velocity_") || field == "vorticity")
      throw InputError(line_.file + ": a radial reference has no " + field + "; compare the speed");
    const Values profile = simulation_->fields().read({field}, ray.all())[0];
    return at_centers(grid, box, [&](const Point& x) {
      const double r = std::sqrt(dot(x, x));
      double value = 0;
      for (const WeightedCell& near : cells_round(ray, {r, 0, 0})) value += near.weight * profile[near.cell[0]];
      return value;
    });
  }

 private:
  Case line_;
  std::optional<Simulation> simulation_;
};

/// Returns the initial state, moved by the velocity at the middle of the grid.
ReferenceField advected(const Case& setup, double time) {
  require_euler_flow(setup, "an advected reference");
  const Problem& problem = setup.problem;
  Grid moved = setup.output_grid();
  const Point way = time * Painter(moved, problem.materials, setup.initial)
                               .state_at(0.5 * (moved.lower + moved.upper), setup.initial.size())
                               .velocity;
  for (int axis = 0; axis < moved.dim; ++axis) {
    const double period = moved.upper[axis] - moved.lower[axis];
    const double shift =
        problem.boundaries[axis][0] == Boundary::periodic ? std::remainder(way[axis], period) : way[axis];
    moved.lower[axis] -= shift;
    moved.upper[axis] -= shift;
  }
  return [&setup, moved, time](const std::string& field, const CellBox& box) {
    const Painter painter(moved, setup.problem.materials, setup.initial);
    const auto paint = [&](const CellBox& part) {
      std::vector<OutputCell> cells;
      for (const Primitive& w : painter.paint(part)) cells.push_back(describe(setup.problem.materials, w));
      return cells;
    };
    return SampledFields(setup, time, 0, paint).read({field}, box)[0];
  };
}

}  // namespace

ReferenceField make_reference(const Case& setup, const Expectation& entry, double time, const Point& offset) {
  const Grid grid = setup.output_grid().moved(offset);
  if (setup.problem.frame.moves() && entry.against != Expectation::Against::formula)
    throw InputError(setup.file + ": frame: in a moving frame, only a formula can be the reference");
  if (grid.is_stretched() && entry.against == Expectation::Against::finer)
    throw InputError(setup.file + ": grid.stretch: a finer reference needs even cells, which its own then halve");
  switch (entry.against) {
    case Expectation::Against::exact:
      return [exact = std::make_shared<ExactSolution>(setup), time](const std::string& field, const CellBox& box) {
        return exact->fields(time).read({field}, box)[0];
      };
    case Expectation::Against::radial:
      return [run = std::make_shared<RadialRun>(setup, entry.radial_cells, time), grid](
                 const std::string& field, const CellBox& box) { return run->read(field, grid, box); };
    case Expectation::Against::finer:
      return [run = std::make_shared<FinerRun>(setup, entry.finer, time), grid](
                 const std::string& field, const CellBox& box) { return run->means(field, grid, box); };
    case Expectation::Against::advected: return advected(setup, time);
    case Expectation::Against::formula: break;
  }
  return [formula = entry.reference, grid](const std::string&, const CellBox& box) {
    return at_centers(grid, box, [&](const Point& x) { return formula(x); });
  };
}

}  // namespace shockmix
