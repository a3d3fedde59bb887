#pragma once

#include "initial/held_sides.hpp"
#include "io/output/sampled_fields.hpp"
#include "measure/measurer.hpp"

namespace shockmix {

/// A run cannot go on. The message names the step, the time, the place and the state.
struct Breakdown : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// This is what a run takes from its initial files for good, beside the state.
struct Origin {
  PerMaterial typical_density{};
  std::vector<double> sides;  ///< as HeldSides gives them
};

/// A simulation advances a case's flow in time. It writes nothing. Keep the case alive beside it.
/// With several ranks there is one at a time, and rank 0's has the others do their part. solver() and field() do not.
class Simulation {
 public:
  /// Paints the initial state. Throws InputError if that is not admissible or does not fit into memory.
  explicit Simulation(const Case& setup, std::unique_ptr<Solver> solver = nullptr);
  /// Paints nothing, and has no solver until set_up() is called.
  struct Unpainted {};
  Simulation(const Case& setup, Unpainted);

  /// Makes the solver. A stored run gives its origin, if it has one. All the ranks must call this.
  void set_up(const std::optional<Origin>& stored);
  /// Returns nothing unless the case starts from a file.
  const std::optional<Origin>& origin() const { return origin_; }

  /// Takes one step, which ends at `limit` exactly if it gets that far. Throws Breakdown, or OutOfMemory before it.
  void step_toward(double limit);
  bool finished() const { return time_ >= setup_.time.end || step_ >= setup_.time.max_steps; }
  void run_to_end();

  /// Call once, before measure(). Throws InputError if a region does not fit into memory.
  void prepare_measures();
  /// This calls Measurer::append() on all the ranks.
  void measure(std::vector<double>& row, bool with_regions) const;

  /// Takes up a stored run, once its state has been written to the solver.
  void resume(Index step, double time, double dt, const Counters& earlier);

  const Case& setup() const { return setup_; }
  Index step() const { return step_; }
  double time() const { return time_; }
  /// Returns the length of the last step.
  double dt() const { return dt_; }
  const Totals& totals() const { return totals_; }
  Solver& solver() const { return *solver_; }
  FieldAccess& field() const { return solver_->field(); }
  SampledFields fields() const;
  std::vector<OutputCell> base_cells(const CellBox& box) const { return read_cells(field(), ranks(), 0, box); }
  /// Names the base cell whose signals are the fastest, and its state.
  std::string fastest_cell_text() const;

 private:
  const Ranks& ranks() const { return setup_.problem.ranks; }
  void start();
  void advance(double limit);
  void adopt(Totals totals);

  const Case& setup_;
  std::unique_ptr<Solver> solver_;
  Paint paint_;
  std::optional<Origin> origin_;
  std::optional<Measurer> measurer_;
  Totals totals_;
  Counters earlier_;
  Index step_ = 0, regrid_interval_ = 0;
  double time_ = 0, dt_ = 0;
};

}  // namespace shockmix
