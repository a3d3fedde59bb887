// Chooses among fluxes at run time. The choice is a branch that is the same in every lane, so all share a kernel.
#pragma once

#include <array>
#include <string_view>

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

template <class Flux, class Model>
inline constexpr bool is_compiled_for = Flux::traits.suits == Suits::every_model ||
                                        (Flux::traits.suits ==
                                         Suits::partial_densities) == Model::has_partial_densities;

template <class... All> class FluxList {
 public:
  /// A flux's number is its position here.
  static std::array<FluxTraits, sizeof...(All)> traits() { return {All::traits...}; }

  static int number_of(std::string_view name) {
    int number = 0;
    while (traits().at(number).name != name) ++number;
    return number;
  }

  /// The flux must suit the model.
  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(int number, const Model& model, const Cell& l, const Cell& r) {
    return among<All...>(number, model, l, r);
  }

 private:
  template <class First, class... Rest, class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> among(int number, const Model& model, const Cell& l, const Cell& r) {
    if constexpr (!(is_compiled_for<Rest, Model> || ...)) {
      return First::flux(model, l, r);
    } else {
      if constexpr (is_compiled_for<First, Model>) {
        if (number == 0) return First::flux(model, l, r);
      }
      return among<Rest...>(number - 1, model, l, r);
    }
  }
};

}  // namespace shockmix
