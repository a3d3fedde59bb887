// The table of variants is the one place that says what goes with what. The reader, `info`, the schema, `selftest` and
// the tests all read it.
#pragma once

#include "solver/features.hpp"
#include "solver/plan.hpp"
#include "support/text.hpp"

namespace shockmix {

struct ModelEntry {
  std::string name;
  Words equations_of_state;
  Mixing mixing;
  bool has_material_masses;  ///< whether its state holds the mass of each material
};

/// A variant is a model and a method, with the kernels that are compiled for them.
struct Variant {
  const ModelEntry* model;
  Method method;
  Words solvers;
  Features supports;
  SolverPlan (*plan)(const Problem&);
};

/// A problem takes the first variant that has its model, method and solver, and supports all its features. The first
/// model is the default, and so are a model's first method and that method's first solver.
const std::vector<Variant>& variants();

/// A pairing is a model, a method and a solver that some variant has.
struct Pairing {
  const Variant* variant;  ///< the first that does
  std::string solver;
};
/// Returns each pairing once, in the order of the table.
std::vector<Pairing> pairings();

Words model_names();
const ModelEntry& model_entry(const std::string& name);
bool conserves_each_mass(const Problem& problem);

/// Returns the variants that have a problem's model, method and solver, whatever they support.
std::vector<const Variant*> candidates_for(const Problem& problem);
/// Returns the variant that a problem takes, or null if none supports it.
const Variant* variant_for(const Problem& problem);
/// Some variant must support the problem, as one does for every case that has been read.
SolverPlan plan_for(const Problem& problem);

}  // namespace shockmix
