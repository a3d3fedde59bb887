#pragma once

#include <algorithm>
#include <new>

#include "shockmix/eos/mie_gruneisen.hpp"

namespace shockmix {

/// Holds one of several equations of state, as std::variant would if it worked on a GPU.
template <class... Kinds> class AnyEos {
 public:
  AnyEos() = default;
  template <class Kind> AnyEos(const Kind& eos) : kind_(position<Kind, Kinds...>()) {
    static_assert(std::is_trivially_copyable_v<Kind>);
    new (storage_) Kind(eos);
  }

  static EosNames<AnyEos> names() {
    EosNames<AnyEos> all;
    const auto add = [&](const auto& names_of_kind) {
      for (const auto& own : names_of_kind) all.push_back({own.name, own.read});
    };
    (add(Kinds::names()), ...);
    return all;
  }

  template <class Kind> SHOCKMIX_INLINE bool is() const { return kind_ == position<Kind, Kinds...>(); }
  /// It must be of this kind. Unlike as(), this does not make a GPU copy the kernel that holds it to each thread.
  template <class Kind> SHOCKMIX_INLINE const Kind& get() const { return *reinterpret_cast<const Kind*>(storage_); }
  /// Returns null if the equation of state is of another kind.
  template <class Kind> SHOCKMIX_INLINE const Kind* as() const { return is<Kind>() ? &get<Kind>() : nullptr; }

  /// As it is marked pure, a kernel that does not use the result does not call it.
  template <class V> __attribute__((pure)) SHOCKMIX_NOINLINE MieGruneisen<V> reference(V rho) const {
    return reference_among<V, Kinds...>(rho);
  }

  double max_density() const { return ((as<Kinds>() ? as<Kinds>()->max_density() : 0.0) + ...); }
  double rest_density() const { return ((as<Kinds>() ? as<Kinds>()->rest_density() : 0.0) + ...); }

 private:
  template <class Kind, class First, class... Rest> SHOCKMIX_INLINE static constexpr int position() {
    if constexpr (std::is_same_v<Kind, First>) return 0;
    else return 1 + position<Kind, Rest...>();
  }

  template <class V, class First, class... Rest> SHOCKMIX_INLINE MieGruneisen<V> reference_among(V rho) const {
    if constexpr (sizeof...(Rest) > 0) {
      if (!is<First>()) return reference_among<V, Rest...>(rho);
    }
    return get<First>().reference(rho);
  }

  int kind_ = 0;
  alignas(double) unsigned char storage_[std::max({sizeof(Kinds)...})] = {};
};

}  // namespace shockmix
