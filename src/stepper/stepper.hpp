// The one interface between the host's code and the kernels. It names no Kokkos type.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "shockmix/mesh/grid.hpp"
#include "shockmix/methods/limiter.hpp"
#include "shockmix/models/medium.hpp"

namespace shockmix {

enum class ModelKind { volume_fraction };
enum class Method { split };
enum class SolverKind { hllc };

struct Scheme {
  Method method = Method::split;
  SolverKind solver = SolverKind::hllc;
  Limiter limiter = Limiter::mc;
  double cfl = 0.9;
};

/// All that the kernels know of a case.
struct Problem {
  ModelKind model = ModelKind::volume_fraction;
  Medium medium;
  Grid grid;
  Boundaries boundaries{};
  Scheme scheme;
  Int3 block_cells{};  ///< zero leaves an axis in one piece
};

/// The whole field at one time.
struct Survey {
  double max_rate = 0;  ///< the Courant number that a unit of time would have
  double max_pressure = 0;
  double mass = 0, energy = 0;
  std::vector<double> masses;  ///< of each material; empty unless the model conserves them
  std::vector<double> volumes;
  Point momentum{};
  Index fallbacks = 0;  ///< cell updates and sweeps redone so far
};

/// A cell that no fallback could make admissible.
struct BadCell : std::runtime_error {
  BadCell(const Int3& where, const Sample& what) : std::runtime_error("inadmissible state"), cell(where), state(what) {}
  Int3 cell;
  Sample state;
};

class Stepper {
 public:
  virtual ~Stepper() = default;

  /// Sets the cells of a box, x running fastest.
  virtual void write(const CellBox& box, const std::vector<Primitive>& cells) = 0;
  virtual std::vector<Sample> read(const CellBox& box) const = 0;
  virtual std::vector<Sample> read(const std::vector<Int3>& cells) const = 0;

  /// Call once, after the last write(). Throws BadCell.
  virtual Survey start() = 0;
  /// Throws BadCell; the field then holds the last good state, which may be part of the way through the step.
  virtual Survey advance(double dt) = 0;
};

/// A model, method and solver that are built together, and what they cost.
struct Pairing {
  ModelKind model;
  Method method;
  SolverKind solver;
  std::unique_ptr<Stepper> (*make)(const Problem&);
  int (*variables)(const Problem&);  ///< numbers stored for a cell, in one copy of the state
};

/// Every pairing. A model's first is its default, and so is a method's first solver.
const std::vector<Pairing>& pairings();

std::unique_ptr<Stepper> make_stepper(const Problem& problem);

/// The device memory that make_stepper() takes. A double, as it must not overflow for any grid.
double stepper_bytes(const Problem& problem);

}  // namespace shockmix
