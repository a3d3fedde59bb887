// The dispatch point for models, methods and solvers. It sees only declarations: each recipe is compiled, with its
// kernels, in a file of src/device.
#include <algorithm>

#include "device/runtime.hpp"
#include "shockmix/mesh/layout.hpp"
#include "stepper/recipes.hpp"
#include "stepper/traffic.hpp"

namespace shockmix {
namespace {

Recipe split_volume_fraction(const Problem& problem) {
  if (problem.scheme.single) return single_volume_fraction(problem);
  return takes_fast_path(problem.medium) ? linear_volume_fraction(problem) : general_volume_fraction(problem);
}

Recipe recipe_for(const Problem& problem) {
  for (const Pairing& pairing : pairings()) {
    if (pairing.model == problem.model && pairing.method == problem.scheme.method &&
        pairing.solver == problem.scheme.solver) {
      return pairing.recipe(problem);
    }
  }
  throw std::logic_error("this model, method and solver are not built together");
}

/// How often a step reads and writes the whole state. Keep this true when kernels are fused or split.
int passes(const Problem& problem) {
  if (problem.scheme.method == Method::runge_kutta) return 4;  // three stages, and two of them read the old state too
  if (problem.scheme.method == Method::unsplit || problem.scheme.slip_fix == SlipFix::tangential) return 1;
  return problem.grid.dim - (fuses_sweeps(problem) ? 1 : 0);
}

std::vector<Pairing> list_pairings() {
  using S = SolverKind;
  std::vector<Pairing> all;
  const auto add = [&](ModelKind model, Method method, Recipe (*recipe)(const Problem&),
                       std::initializer_list<S> solvers) {
    for (const S solver : solvers) all.push_back({model, method, solver, recipe});
  };
  add(ModelKind::volume_fraction, Method::split, split_volume_fraction, {S::hllc});
  add(ModelKind::volume_fraction, Method::runge_kutta, runge_kutta_volume_fraction, {S::hllc, S::rusanov, S::ricca});
  for (const Method method : {Method::split, Method::unsplit}) {
    add(ModelKind::mixture_van_der_waals, method, mixture_van_der_waals, {S::two_shock, S::roe});
  }
  for (const Method method : {Method::split, Method::unsplit}) {
    add(ModelKind::mixture_mie_gruneisen, method, mixture_mie_gruneisen, {S::hllc, S::roe});
  }
  add(ModelKind::mass_fraction, Method::runge_kutta, single_density,
      {S::ricca, S::rusanov, S::movers_1, S::movers_n, S::movers_plus, S::roe, S::steger_warming, S::van_leer});
  add(ModelKind::gamma_transport, Method::runge_kutta, single_density,
      {S::ricca, S::rusanov, S::movers_1, S::movers_n, S::movers_plus, S::roe});
  return all;
}

}  // namespace

const std::vector<Pairing>& pairings() {
  static const std::vector<Pairing> all = list_pairings();
  return all;
}

bool takes_fast_path(const Medium& medium) {
  return medium.count <= 2 && is_linear(medium.eos[0]) && is_linear(medium.eos[1]);
}

bool is_plain(const Problem& problem) {
  const Eos* eos = problem.medium.eos.at;
  return std::none_of(eos, eos + problem.medium.count, [](const Eos& own) { return own.as<Tait>(); }) &&
         problem.grid.geometry == Geometry::cartesian && !problem.scheme.sharpen &&
         problem.scheme.min_pressure == -infinity;
}

/// The rows beyond a tile are swept twice, so they may be neither held by an inflow nor counted by a floor. Between
/// the sweeps of a refined grid, its levels must be made to agree.
bool fuses_sweeps(const Problem& problem) {
  const Vec<Boundary, 2>& sides = problem.boundaries[1];
  return simd_width() > 1 && problem.refine.levels == 0 && problem.grid.dim > 1 &&
         problem.scheme.method == Method::split && problem.scheme.slip_fix != SlipFix::tangential &&
         problem.scheme.min_pressure == -infinity && sides[0] != Boundary::inflow && sides[1] != Boundary::inflow;
}

bool conserves_each_mass(const Problem& problem) {
  return problem.model == ModelKind::volume_fraction || problem.medium.mixing != Mixing::gamma_advected ||
         problem.medium.count == 1;
}

std::unique_ptr<Stepper> make_stepper(const Problem& problem) { return recipe_for(problem).make(problem); }

double bytes_per_update(const Problem& problem) {
  const Recipe recipe = recipe_for(problem);
  return 2.0 * passes(problem) * recipe.variables * recipe.number_bytes;
}

double stepper_bytes(const Problem& problem) {
  const Grid& grid = problem.grid;
  const Recipe recipe = recipe_for(problem);
  const Int3 blocks = base_blocks(problem);
  const Layout block(grid.dim, Tiling::capacity_for(grid, blocks, problem.refine.levels), 1, recipe.variables,
                     recipe.number_bytes);
  const double own_blocks = std::ceil(double(blocks[0]) * blocks[1] * blocks[2] / problem.ranks.size());
  return own_blocks * double(block.block_stride) * recipe.copies * recipe.number_bytes;
}

}  // namespace shockmix
