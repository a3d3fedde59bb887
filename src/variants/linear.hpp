// The volume-fraction model's fast path, in either precision.
#pragma once

#include "variants/split.hpp"

namespace shockmix {

template <class Real, int N> Recipe linear_recipe(const Problem& problem) {
  return with_dimension(problem.grid.dim, [&](auto dim) {
    using Model = FiveEquation<Real, dim(), LinearClosure<Real, N>>;
    return is_plain(problem) ? split<Hllc, Model, (dim() > 1)>() : split<Hllc, Model>();
  });
}

}  // namespace shockmix
