// A flow keeps these quantities, each per volume. Their means at one pressure and velocity have that pressure and
// velocity too, as long as each material with a curved equation of state has one density.
#pragma once

#include <optional>

#include "shockmix/models/materials.hpp"

namespace shockmix {

struct Conserved {
  PerMaterial fraction{}, mass{};
  Point momentum{};
  double energy = 0;  ///< internal and kinetic
};

/// Returns a x + y.
Conserved fma(double a, const Conserved& x, const Conserved& y);
inline Conserved operator-(const Conserved& x, const Conserved& y) { return fma(-1, y, x); }
bool is_zero(const Conserved& q);

/// These mix the materials' energies as the case's model does, and continue them beyond their range as it does.
Conserved conserved(const Materials& materials, const Primitive& w);
Primitive primitive(const Materials& materials, const Conserved& q);

/// Adds up states by their volumes. The mean of equal states has their bits. Keep the materials alive beside it.
class ConservativeMean {
 public:
  explicit ConservativeMean(const Materials& materials) : materials_(materials) {}

  /// The part's contents are those of the state plus `change`.
  void add(double volume, const Primitive& state, const Conserved& change = {});
  double volume() const { return volume_; }
  bool is_uniform() const { return is_zero(excess_); }
  /// Call this only once some volume has been added.
  Primitive result() const;

 private:
  const Materials& materials_;
  Primitive first_;
  std::optional<Conserved> first_contents_;
  Conserved excess_;  ///< the sum of the volumes times their differences from the first state
  double volume_ = 0;
};

bool is_same(const Primitive& a, const Primitive& b);

}  // namespace shockmix
