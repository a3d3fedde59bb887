#include "solver/problem.hpp"

#include <algorithm>

#include "runtime/runtime.hpp"

namespace shockmix {

bool takes_fast_path(const Materials& materials) {
  return materials.count <= 2 && is_linear(materials.eos[0]) && is_linear(materials.eos[1]);
}

bool is_plain(const Problem& problem) {
  const Eos* eos = problem.materials.eos.at;
  return std::none_of(eos, eos + problem.materials.count, [](const Eos& own) { return own.as<Tait>(); }) &&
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
  return problem.model == ModelKind::volume_fraction || problem.materials.mixing != Mixing::gamma_advected ||
         problem.materials.count == 1;
}

}  // namespace shockmix
