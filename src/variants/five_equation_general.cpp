#include "shockmix/models/five_equation.hpp"
#include "variants/split.hpp"

namespace shockmix {

template <int Dim, int N> using GeneralModel = FiveEquation<double, Dim, GeneralClosure<double, N>>;

Recipe five_equation_general(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    return problem.materials.count <= 2 ? split<Hllc, GeneralModel<dim(), dim() == 1 ? 4 : 2>>()
                                        : split<Hllc, GeneralModel<dim(), 4>>();
  });
}

}  // namespace shockmix
