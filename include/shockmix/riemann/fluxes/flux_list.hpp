// A FluxList chooses among fluxes at run time. The choice is the same branch in every lane, so one kernel serves all.
#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>

#include "shockmix/riemann/fluxes/flux.hpp"

namespace shockmix {

template <class Flux, class Model> constexpr bool check_flux_if_compiled() {
  if constexpr (is_compiled_for<Flux, Model>) return check_flux<Flux, Model>();
  else return true;
}

/// Device code can read a variable where it may not call the host's constexpr functions.
template <class Model, class... All>
inline constexpr bool fluxes_are_checked = (check_flux_if_compiled<All, Model>() && ...);

template <class... All> class FluxList {
 public:
  /// A flux's number is its position here.
  static std::array<FluxTraits, sizeof...(All)> traits() { return {All::traits...}; }

  static int number_of(std::string_view name) {
    int number = 0;
    while (traits().at(number).name != name) ++number;
    return number;
  }

  /// Returns the number to give to flux(). Throws std::logic_error unless the flux is compiled for the model.
  template <class Model> static int number_for(std::string_view name) {
    if (!((is_compiled_for<All, Model> && name == All::traits.name) || ...))
      throw std::logic_error("the flux " + std::string(name) + " is not compiled for this model");
    return number_of(name);
  }

  /// The number must come from number_for<Model>(). A kernel cannot throw, and takes any other for the last flux that
  /// is compiled for the model.
  template <class Model, class Cell>
  SHOCKMIX_INLINE static FaceFlux<Model> flux(int number, const Model& model, const Cell& l, const Cell& r) {
    static_assert((is_compiled_for<All, Model> || ...), "No flux in this list suits this model.");
    static_assert(fluxes_are_checked<Model, All...>);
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
