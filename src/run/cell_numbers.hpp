// These numbers say whether a grid resolves a case's viscosity and surface tension, and what limits its time step.
#pragma once

#include <optional>

#include "case/case.hpp"

namespace shockmix {

class CellNumbers {
 public:
  /// Keep the case alive beside it.
  explicit CellNumbers(const Case& setup);

  /// Call this for states from all over the grid, before the other methods. `courant_rate` is their largest Courant
  /// number in a unit of time.
  void visit(const Primitive& state, double courant_rate);

  /// These are rho U h/mu and rho U^2 h/sigma on the finest cells, and nothing without viscosity or surface tension.
  std::optional<double> reynolds(const Primitive& state) const;
  std::optional<double> weber(const Primitive& state) const;
  /// Returns U, the largest difference of velocity that the case has, or else that its pressures or its gravity make.
  double speed() const;

  struct FirstStep {
    double dt;
    int passes;         ///< of diffusion, or 0
    std::string limit;  ///< the term that sets dt
  };
  FirstStep first_step() const;

  Words warnings() const;

 private:
  struct Acoustics {
    double pressure, impedance;
  };
  void visit_velocity(const Point& velocity);

  const Problem& problem_;
  Diffusivities bounds_;
  double width_ = 0, closeness_ = 0;
  Point slowest_ = filled<3>(infinity), fastest_ = filled<3>(-infinity);
  Acoustics lowest_{infinity, 0}, highest_{-infinity, 0};  ///< by pressure
  double least_mass_per_viscosity_ = infinity;
  double courant_rate_ = 0, viscous_ = 0, thermal_ = 0;
};

}  // namespace shockmix
