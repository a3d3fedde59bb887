// These classes solve a Riemann problem between any two materials exactly, tension included.
#pragma once

#include <vector>

#include "thermo/thermo.hpp"

namespace shockmix {

/// A wave curve holds the states that one acoustic wave can reach from a given state: its Hugoniot at higher pressures,
/// and its isentrope at lower ones.
class WaveCurve {
 public:
  /// `side` is -1 for the wave that runs to the left of the contact, and 1 for the other.
  WaveCurve(const Materials& materials, const Primitive& outer, double side);

  /// The isentrope ends at this pressure, in a vacuum or where the sound speed stops being real.
  double lowest_pressure() const { return isentrope_.back().p; }

  struct Wave {
    Primitive star;
    double head, tail;  ///< speeds; equal for a shock
    bool is_shock() const { return head == tail; }
  };
  /// Throws std::invalid_argument if the material has no such state.
  Wave to(double pressure) const;
  /// Returns the state at x/t = `speed` on this side of the contact.
  Primitive at(const Wave& wave, double speed) const;
  /// Returns whether the wave is a single shock or fan. It need not be where an equation of state is not convex.
  bool is_simple(const Wave& wave) const;

  const Primitive& outer() const { return outer_; }

 private:
  /// A node is a point of the isentrope, at z = ln(rho/rho_outer).
  struct Node {
    double z, p, u;
    PerMaterial fraction;
  };
  Primitive state(const Node& node) const;
  Node step(const Node& from, double dz) const;
  double characteristic(const Node& node) const;
  /// Finds the point at which f, which falls along the isentrope, reaches zero.
  template <class F> Node find(const F& f) const;

  Materials materials_;
  Primitive outer_;
  double side_;
  std::vector<Node> isentrope_;
};

class RiemannSolution {
 public:
  /// Throws std::invalid_argument if the data cavitate or need a compound wave.
  RiemannSolution(const Materials& materials, const Primitive& left, const Primitive& right);

  Primitive at(double speed) const;

  double pressure() const { return left_wave.star.pressure; }
  double velocity() const { return (left_wave.star.velocity[0] + right_wave.star.velocity[0]) / 2; }

  WaveCurve left_curve, right_curve;
  WaveCurve::Wave left_wave{}, right_wave{};
};

}  // namespace shockmix
