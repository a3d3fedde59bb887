// The one kind of Solver joins a domain, its regridder and its integrator.
#include "domain/boost.hpp"
#include "domain/domain_access.hpp"
#include "domain/far_field_kernel.hpp"
#include "domain/regridder.hpp"
#include "geometry/slabs.hpp"
#include "integrator/integrator.hpp"
#include "integrator/shock_fix.hpp"
#include "solver/far_field.hpp"

namespace shockmix {

namespace {

/// Says whether a problem's steps can follow each other without the host.
bool can_run_ahead(const Problem& problem) {
  const bool is_one_block = problem.refine.levels == 0 && CellBox{{}, base_blocks(problem)}.size() == 1;
  for (int n = 0; n < 6; ++n) {
    const auto& far = problem.inflows[n / 2][n % 2];
    if (problem.centers[n / 2][n % 2] && (!is_one_block || (far && far->depends_on_time()))) return false;
  }
  return problem.ranks.size() == 1 && has_side_programs(problem);
}

}  // namespace

template <class Real> class BlockSolver : public Solver {
 public:
  BlockSolver(const Problem& problem, const Step<Real>& step, int copies, int ghosts)
      : problem_(problem),
        reach_(step.radius() + (problem.scheme.shock_fix ? 1 : 0)),
        regridder_(problem_, step.radius(),
                   [this](int level, const CellBox& cells) { return fixtures_.are_near(level, cells); }),
        domain_(problem, step.kernels, copies, ghosts, regridder_.base_blocks()),
        access_(domain_, time_),
        integrator_(domain_, fixtures_, step) {}

  void hold_sides(Paint paint, const Primitive& ambient) override {
    fixtures_.set_up(reach_, ambient);
    far_field_.start(paint);
    domain_.set_side_faces(far_field_.faces());
    domain_.set_initial_state(std::move(paint));
  }

  void set_frame_velocity(const Point& velocity, bool boosts) override {
    if (boosts) boost(domain_, velocity - domain_.frame_velocity());
    domain_.set_frame_velocity(velocity);
  }

  Totals start(const Paint& paint) override {
    for (auto map = domain_.mesh().map; map; map = regridder_.adapted_blocks(domain_, 0, Regridder::Occasion::start)) {
      domain_.place_on(map);
      problem_.ranks.collectively([&] {
        for (int block = map->first_own(); block < map->end_own(); ++block)
          for_each_slab(map->cells(block), [&](const CellBox& slab) { paint_slab(paint, block, slab); });
      });
    }
    integrator_.blocks_changed();
    integrator_.start_max_pressure();
    return resume(0);
  }

  void advance(const Batch& batch, std::vector<Totals>& steps) override {
    const Clock& clock = batch.clock;
    time_ = {clock.time};
    far_field_.advance(access_, clock.time, clock.dt);
    domain_.set_side_faces(far_field_.faces());
    const auto between = [&](int place) {
      time_ = integrator_.start_of_queued_step();
      if (batch.between) batch.between(place);
      if (far_field_.faces().empty()) return;
      if (!far_field_kernel_) far_field_kernel_.emplace(domain_, far_field_);
      far_field_kernel_->advance(time_);
    };
    integrator_.advance({clock, can_run_ahead_ ? batch.most_steps : 1, batch.alarm_rate, between}, steps);
    if (time_.clock && far_field_kernel_) far_field_.restore(far_field_kernel_->memory());
    Clock end = clock;
    for (const Totals& totals : steps) end.tick(totals.max_rate, totals.diffusion_rate);
    time_ = {end.time};
    domain_.signals().check();
  }

  Totals catch_up(double t, double lag, int sweeps) override { return integrator_.catch_up(t, lag, sweeps); }
  std::optional<Totals> preview(double t, double lag) override { return integrator_.preview(t, lag); }
  void end_preview() override { domain_.swap_with_state(1); }

  std::optional<Totals> regrid(double t) override {
    const std::shared_ptr<const BlockMap> map = regridder_.adapted_blocks(domain_, t, Regridder::Occasion::step);
    if (!map) return {};
    domain_.move_to(map, t);
    integrator_.blocks_changed();
    fixtures_.restore_solids();
    return integrator_.take_totals();
  }

  void restore(const std::vector<Leaf>& leaves) override {
    domain_.place_on(problem_.refine.levels > 0 ? regridder_.stored_blocks(leaves) : domain_.mesh().map);
    integrator_.blocks_changed();
  }

  Totals resume(double t) override {
    time_ = {t};
    domain_.note_edit();  // A rank that has no blocks must still do as the others do.
    fixtures_.restore_solids();
    return integrator_.take_totals();
  }

  std::vector<double> side_memory() const override { return far_field_.memory(); }
  void restore_side_memory(const std::vector<double>& numbers) override {
    far_field_.restore(numbers);
    domain_.set_side_faces(far_field_.faces());
  }

  FieldAccess& field() override { return access_; }

 private:
  void paint_slab(const Paint& paint, int block, const CellBox& slab) {
    const int level = domain_.mesh().map->leaf(block).level;
    std::vector<Primitive> cells = paint(level, slab);
    fixtures_.paint_solids(level, slab, cells);
    for (Index n = 0; problem_.frame.moves() && n < slab.size(); ++n)
      cells[n].velocity = cells[n].velocity - domain_.frame_velocity();
    access_.write(block, slab, cells);
  }

  Problem problem_;
  int reach_;  ///< of a whole step, in cells along each axis
  bool can_run_ahead_ = can_run_ahead(problem_);
  Instant time_;  ///< of the state
  FarField far_field_{problem_};
  Regridder regridder_;
  Domain<Real> domain_;
  Fixtures<Real> fixtures_{domain_};
  DomainAccess<Real> access_;
  Integrator<Real> integrator_;
  std::optional<FarFieldKernel<Real>> far_field_kernel_;
};

template <class Real> SolverPlan plan_solver(const Problem& problem, Step<Real> step) {
  int copies = 0, transfers = 0;
  for (const Stage<Real>* stage : step.all_stages()) copies = max(copies, stage->to + 1);
  for (const Substep<Real>& substep : step.substeps) {
    for (const Stage<Real>& stage : substep.stages) transfers += stage.to == 0 ? 0 : stage.weight < 1 ? 3 : 2;
  }
  if (step.diffusion) transfers += 2;
  if (problem.scheme.shock_fix && problem.grid.dim > 1) {
    step.substeps.insert(step.substeps.begin(), shock_fix<Real>(problem.grid.dim, step.kernels->shape()));
    if (!step.alternate.empty()) step.alternate.insert(step.alternate.begin(), step.substeps.front());
  }
  const int ghosts = max(step.radius(), problem.least_ghosts);
  const auto make = [=]() -> std::unique_ptr<Solver> {
    return std::make_unique<BlockSolver<Real>>(problem, step, copies, ghosts);
  };
  return {step.kernels->shape().n_vars, sizeof(Real), copies, ghosts, transfers, make};
}

template SolverPlan plan_solver(const Problem&, Step<double>);
template SolverPlan plan_solver(const Problem&, Step<float>);

}  // namespace shockmix
