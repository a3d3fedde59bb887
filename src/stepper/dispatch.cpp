// The dispatch point for models, methods and solvers. It sees only declarations: each function below is compiled,
// with its kernels, in src/device.
#include "shockmix/mesh/layout.hpp"
#include "stepper/stepper.hpp"

namespace shockmix {

std::unique_ptr<Stepper> make_linear_volume_fraction(const Problem& problem);
std::unique_ptr<Stepper> make_general_volume_fraction(const Problem& problem);

namespace {

bool takes_fast_path(const Medium& medium) {
  return medium.count <= 2 && is_linear(medium.eos[0]) && is_linear(medium.eos[1]);
}

std::unique_ptr<Stepper> make_volume_fraction(const Problem& problem) {
  return takes_fast_path(problem.medium) ? make_linear_volume_fraction(problem) : make_general_volume_fraction(problem);
}

int volume_fraction_variables(const Problem& problem) {
  const int count = problem.medium.count;
  return problem.grid.dim + 1 + (takes_fast_path(problem.medium) ? 2 * count - 1 : 2 * round_up(count, 2));
}

const Pairing& pairing_of(const Problem& problem) {
  for (const Pairing& pairing : pairings()) {
    if (pairing.model == problem.model && pairing.method == problem.scheme.method &&
        pairing.solver == problem.scheme.solver) {
      return pairing;
    }
  }
  throw std::logic_error("this model, method and solver are not built together");
}

}  // namespace

const std::vector<Pairing>& pairings() {
  static const std::vector<Pairing> all = {
      {ModelKind::volume_fraction, Method::split, SolverKind::hllc, make_volume_fraction, volume_fraction_variables},
  };
  return all;
}

std::unique_ptr<Stepper> make_stepper(const Problem& problem) { return pairing_of(problem).make(problem); }

double stepper_bytes(const Problem& problem) {
  const Grid& grid = problem.grid;
  const Layout row(1, {grid.cells[0], 1, 1}, 1, pairing_of(problem).variables(problem), sizeof(double));
  double bytes = 2.0 * sizeof(double) * double(row.stride[1]);
  for (int axis = 1; axis < grid.dim; ++axis) bytes *= double(grid.cells[axis]) + 2 * ghosts;
  return bytes;
}

}  // namespace shockmix
