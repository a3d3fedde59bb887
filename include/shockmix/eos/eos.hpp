// The dispatch point for equations of state: a new one joins `Eos` and `eos_catalogue`.
#pragma once

#include <new>

#include "shockmix/eos/cochran_chan.hpp"
#include "shockmix/eos/jwl.hpp"
#include "shockmix/eos/linear_shock.hpp"
#include "shockmix/eos/tait.hpp"
#include "shockmix/eos/van_der_waals.hpp"

namespace shockmix {

/// One of several equations of state. std::variant does not work on a GPU.
template <class... Kinds> class AnyEos {
 public:
  AnyEos() = default;
  template <class Kind> AnyEos(const Kind& eos) : kind_(position<Kind, Kinds...>()) {
    static_assert(sizeof(Kind) <= sizeof(storage_) && std::is_trivially_copyable_v<Kind>);
    new (storage_) Kind(eos);
  }

  /// Null if it is of another kind.
  template <class Kind> SHOCKMIX_INLINE const Kind* as() const {
    return kind_ == position<Kind, Kinds...>() ? reinterpret_cast<const Kind*>(storage_) : nullptr;
  }

  template <class V> SHOCKMIX_OUTLINE Reference<V> reference(V rho) const { return reference_among<V, Kinds...>(rho); }

  double max_density() const { return ((as<Kinds>() ? as<Kinds>()->max_density() : 0.0) + ...); }
  double rest_density() const { return ((as<Kinds>() ? as<Kinds>()->rest_density() : 0.0) + ...); }

 private:
  template <class Kind, class First, class... Rest> SHOCKMIX_INLINE static constexpr int position() {
    if constexpr (std::is_same_v<Kind, First>) return 0;
    else return 1 + position<Kind, Rest...>();
  }

  template <class V, class First, class... Rest> SHOCKMIX_INLINE Reference<V> reference_among(V rho) const {
    if constexpr (sizeof...(Rest) > 0) {
      if (!as<First>()) return reference_among<V, Rest...>(rho);
    }
    return reinterpret_cast<const First*>(storage_)->reference(rho);
  }

  int kind_ = 0;
  alignas(double) unsigned char storage_[12 * sizeof(double)] = {};
};

using Eos = AnyEos<VanDerWaals, Tait, Jwl, CochranChan, LinearShock>;

/// An `eos` as case files name it.
struct EosEntry {
  const char* name;
  Eos (*read)(ConstantReader&);
};

template <auto Read> Eos read_eos(ConstantReader& in) { return Read(in); }

inline constexpr EosEntry eos_catalogue[] = {
    {"ideal", read_eos<VanDerWaals::read_ideal>},
    {"stiffened", read_eos<VanDerWaals::read_stiffened>},
    {"noble-abel", read_eos<VanDerWaals::read_noble_abel>},
    {"van-der-waals", read_eos<VanDerWaals::read>},
    {"tait", read_eos<Tait::read>},
    {"jwl", read_eos<Jwl::read>},
    {"cochran-chan", read_eos<CochranChan::read>},
    {"linear-shock", read_eos<LinearShock::read>},
};

/// The van der Waals form of a material that has one, else null. A Tait liquid gives its stiffened gas.
inline const VanDerWaals* van_der_waals_form(const Eos& eos) {
  const auto* liquid = eos.as<Tait>();
  return liquid ? &liquid->stiffened : eos.as<VanDerWaals>();
}

/// Whether rho e is linear in density at a fixed pressure: ideal, stiffened, Noble-Abel and Tait.
inline bool is_linear(const Eos& eos) {
  const VanDerWaals* form = van_der_waals_form(eos);
  return form && form->a == 0 && form->b * form->B == 0;
}

}  // namespace shockmix
