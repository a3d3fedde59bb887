#include <fmt/format.h>

#include "case/sections.hpp"

namespace shockmix {
namespace {

void require_two_materials(const Node& key, const Case& result) {
  if (result.materials.size() != 2)
    key.fail(fmt::format("this acts between two materials, and the case has {}", result.materials.size()));
}

void require_cv(const Node& material, const std::string& cause) {
  if (!material.has("cv")) material.fail(cause + " needs the temperature of every material, so give this one a cv");
}

}  // namespace

void read_physics(const Node& physics, Case& result) {
  Problem& problem = result.problem;
  physics.keys({"gravity", "surface_tension", "diffusivity"});
  if (physics.has("gravity")) problem.gravity = physics["gravity"].point(problem.grid.dim);
  if (physics.has("surface_tension")) problem.surface_tension = physics["surface_tension"].at_least(0);
  if (problem.surface_tension > 0) require_two_materials(physics["surface_tension"], result);
  if (physics.has("diffusivity")) problem.transport.diffusivity = physics["diffusivity"].at_least(0);
  if (problem.transport.diffusivity > 0) require_two_materials(physics["diffusivity"], result);
}

void check_transport(const Node& root, const Case& result) {
  const Problem& problem = result.problem;
  for (const std::string& name : result.materials) {
    const Node material = root["materials"][name], eos = material["eos"];
    if (problem.transport.conducts()) {
      if (eos.text() == "tait")
        eos.fail(
            "heat conduction cannot be combined with a Tait liquid, whose energy follows its density; take stiffened "
            "or noble-abel-stiffened");
      if (eos.text() == "linear-shock")
        eos.fail("heat conduction is not built for linear-shock materials; take cochran-chan or stiffened");
      require_cv(material, "heat conduction");
    }
    if (problem.transport.diffusivity > 0) {
      if (eos.text() != "ideal") eos.must_be("ideal, as physics.diffusivity is for two ideal gases");
      require_cv(material, "physics.diffusivity");
    }
  }
  if (problem.transport.diffusivity > 0 && problem.scheme.sharpen)
    root["scheme"]["sharpen"].fail("thinc would undo physics.diffusivity; take none");
}

}  // namespace shockmix
