// A problem is all that the kernels know of a case.
#pragma once

#include <optional>
#include <string>

#include "blocks/refinement.hpp"
#include "ranks/ranks.hpp"
#include "shockmix/mesh/grid.hpp"
#include "shockmix/models/materials.hpp"
#include "shockmix/models/slip_fix.hpp"
#include "shockmix/reconstruction/limiter.hpp"
#include "shockmix/sources/transport.hpp"
#include "solver/inflow.hpp"

namespace shockmix {

class Obstacles;
class Shape;

enum class Method { split, unsplit, runge_kutta };

struct Scheme {
  Method method = Method::split;
  std::string solver = "hllc";
  int order = 2;
  bool second_order_splitting = false;
  Limiter limiter = Limiter::mc;
  double cfl = 0.9, min_pressure = -infinity;
  SlipFix slip_fix = SlipFix::none;
  bool sharpen = false, single = false, skip_quiet = true;
  bool relaxes = false, wood = false, safeguards = false, shock_fix = false;
};

/// This says how the sweeps of dimensional splitting are launched. No shape changes the fields.
struct LaunchShape {
  bool fused = true;  ///< whether x and y take one pass over memory, where the case allows it
  int rows = 0;       ///< the most that a team marches across; zero leaves that to each kernel
};

/// This is a side of the grid, or a patch of one.
struct SidePart {
  Boundary kind;
  std::shared_ptr<const InflowState> state;  ///< null for the initial state of the cells beside it
  std::shared_ptr<const Signal> wave;        ///< the excess pressure that an open side sends in
  std::shared_ptr<const Shape> shape;        ///< a patch has the faces whose centres lie in this
};

/// A source adds volume at a point, on the surface of a shape, or throughout a shape.
struct Source {
  enum class Form { point, sheet, body };

  Form form;
  Point point;
  std::shared_ptr<const Shape> shape;
  Signal strength;
  bool is_pressure;      ///< A sheet may send out a pressure. Any other strength is a volume in a unit of time.
  double share_along_x;  ///< of its waves, which matters to staggered sweeps
};

/// The grid may move through the fixed frame.
struct FrameMotion {
  Point velocity{};     ///< at the start
  int follows = -1;     ///< a material, if it is not negative
  Vec<bool, 3> axes{};  ///< along which it may move

  bool moves() const { return axes[0] || axes[1] || axes[2]; }
};

struct Problem {
  std::string model = "volume-fraction";
  Materials materials;
  Grid grid;
  Boundaries boundaries{};
  Inflows inflows{};
  Vec<Vec<std::optional<Point>, 2>, 3> centers{};  ///< from which the waves come that an open side lets out
  Vec<Vec<std::shared_ptr<const Signal>, 2>, 3> waves{};
  Vec<Vec<std::vector<SidePart>, 2>, 3> patches{};  ///< A later one covers those before it.
  std::vector<Source> sources;
  std::shared_ptr<const Obstacles> obstacles;  ///< null if there are none
  FrameMotion frame;
  bool keeps_max_pressure = false;  ///< of each cell
  Point gravity{};
  double surface_tension = 0;
  Transport transport;
  Scheme scheme;
  Refinement refine;
  Int3 block_cells{};    ///< the most along each axis; a zero leaves the axis whole, and three leave the choice open
  int least_ghosts = 0;  ///< a block has more ghost cells than its operators read if this asks for them
  LaunchShape launch_shape;
  Ranks ranks;
};

/// Says whether the sweeps along x lag half a step behind those along y, which is second-order splitting in 2D.
inline bool is_staggered(const Problem& problem) {
  return problem.scheme.second_order_splitting && problem.grid.dim == 2;
}

/// Returns the longest step that follows the capillary waves on the finest cells (Brackbill et al. 1992).
inline double capillary_dt(const Problem& problem) {
  if (problem.surface_tension == 0) return infinity;
  const Grid grid = problem.grid.at_level(problem.refine.levels);
  double h = infinity;
  for (int axis = 0; axis < grid.dim; ++axis) h = min(h, grid.spacing(axis));
  const PerMaterial& rho = problem.materials.typical_density;
  return std::sqrt((rho[0] + rho[1]) * h * h * h / (4 * pi * problem.surface_tension));
}

/// Returns how many base blocks the grid is cut into along each axis.
Int3 base_blocks(const Problem& problem);
/// Returns the steps between regrids: refine.every, or fewer if a front could otherwise cross a whole block.
int regrid_interval(const Problem& problem);

}  // namespace shockmix
