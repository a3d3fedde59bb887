// All that the kernels know of a case.
#pragma once

#include <string>

#include "blocks/refinement.hpp"
#include "ranks/ranks.hpp"
#include "shockmix/mesh/grid.hpp"
#include "shockmix/models/materials.hpp"
#include "shockmix/models/slip_fix.hpp"
#include "shockmix/reconstruction/limiter.hpp"
#include "solver/inflow.hpp"

namespace shockmix {

enum class ModelKind { volume_fraction, mixture_van_der_waals, mixture_mie_gruneisen, mass_fraction, gamma_transport };
enum class Method { split, unsplit, runge_kutta };

struct Scheme {
  Method method = Method::split;
  std::string solver = "hllc";
  Limiter limiter = Limiter::mc;
  double cfl = 0.9, min_pressure = -infinity;
  SlipFix slip_fix = SlipFix::none;
  bool sharpen = false, single = false, skip_quiet = true;
};

struct Problem {
  ModelKind model = ModelKind::volume_fraction;
  Materials materials;
  Grid grid;
  Boundaries boundaries{};
  Inflows inflows{};
  Point gravity{};
  Scheme scheme;
  Refinement refine;
  Int3 block_cells{};  ///< the most along each axis; a zero leaves the axis whole, and three leave the choice open
  Ranks ranks;
};

/// Whether the materials suit the volume-fraction model's fast path: one or two, and all is_linear().
bool takes_fast_path(const Materials& materials);
/// Whether a problem needs none of the code that a plain sweep leaves out.
bool is_plain(const Problem& problem);
/// Whether a step sweeps x and y in one pass over the field.
bool fuses_sweeps(const Problem& problem);

bool conserves_each_mass(const Problem& problem);

/// How many base blocks the grid is cut into along each axis.
Int3 base_blocks(const Problem& problem);
/// The steps between regrids: refine.every, or fewer if a front could otherwise cross a whole block.
int regrid_interval(const Problem& problem);

}  // namespace shockmix
