// A device that is fast and wrong must fail the benchmark.
#include "commands/bench/benchmark.hpp"
#include "commands/bench/report.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using Advance = std::function<Totals(Solver&, const Problem&, double t, double dt)>;

Totals one_step(Solver& solver, double t, double dt) {
  Batch batch;
  batch.clock = Clock::over(t, dt);
  std::vector<Totals> steps;
  solver.advance(batch, steps);
  return steps.at(0);
}

/// This is a true solver but for its steps.
class FaultySolver : public Solver {
 public:
  FaultySolver(const Problem& problem, Advance advance)
      : problem_(problem), sound_(make_solver(problem)), advance_(std::move(advance)) {}

  void advance(const Batch& batch, std::vector<Totals>& steps) override {
    steps.push_back(advance_(*sound_, problem_, batch.clock.time, batch.clock.dt));
  }

  void hold_sides(Paint paint, const Primitive& ambient) override { sound_->hold_sides(paint, ambient); }
  void set_frame_velocity(const Point& velocity, bool boosts) override { sound_->set_frame_velocity(velocity, boosts); }
  Totals start(const Paint& paint) override { return sound_->start(paint); }
  Totals catch_up(double t, double lag, int sweeps) override { return sound_->catch_up(t, lag, sweeps); }
  std::optional<Totals> preview(double t, double lag) override { return sound_->preview(t, lag); }
  void end_preview() override { sound_->end_preview(); }
  std::optional<Totals> regrid(double t) override { return sound_->regrid(t); }
  void restore(const std::vector<Leaf>& leaves) override { sound_->restore(leaves); }
  Totals resume(double t) override { return sound_->resume(t); }
  std::vector<double> side_memory() const override { return sound_->side_memory(); }
  void restore_side_memory(const std::vector<double>& numbers) override { sound_->restore_side_memory(numbers); }
  FieldAccess& field() override { return sound_->field(); }

 private:
  Problem problem_;
  std::unique_ptr<Solver> sound_;
  Advance advance_;
};

/// The names of the checks that fail. The exit code must agree.
Words failures_with(const Advance& advance) {
  const Workload workload({"", {}, true});
  Benchmark benchmark(workload, {"timing"}, true);
  benchmark.measure_here(
      [&](const Case& setup) { return Simulation(setup, std::make_unique<FaultySolver>(setup.problem, advance)); });
  Words failed;
  for (const Json& check : benchmark.report()["checks"]) {
    if (check["passed"] == false) failed.push_back(check["name"]);
  }
  EXPECT_EQ(int(ReportDestination({}, false).deliver(benchmark.report())), failed.empty() ? 0 : 1);
  return failed;
}

TEST(SelfCheck, PassesATrueDevice) {
  EXPECT_EQ(failures_with([](Solver& sound, const Problem&, double t, double dt) { return one_step(sound, t, dt); }),
            Words{});
}

TEST(SelfCheck, FailsKernelsThatDoNothing) {
  EXPECT_THAT(failures_with([](Solver& sound, const Problem&, double t, double) { return sound.resume(t); }),
              testing::IsSupersetOf(
                  {"double, 400 x 40, mass", "double, tube along x, density", "double, tube along y, star pressure"}));
}

TEST(SelfCheck, FailsWavesThatAreATenthTooSlow) {
  EXPECT_THAT(
      failures_with([](Solver& sound, const Problem&, double t, double dt) { return one_step(sound, t, 0.9 * dt); }),
      testing::IsSupersetOf({"double, 400 x 40, energy", "double, tube along x, density"}));
}

TEST(SelfCheck, FailsOneCellThatLeaksOnTheTimedGridAlone) {
  const auto leak = [](Solver& sound, const Problem& problem, double t, double dt) {
    if (problem.grid.cells[0] == 400) {
      const CellBox cell{{100, 20, 0}};
      std::vector<double> state = sound.field().read_raw(0, cell);
      for (double& number : state) number *= 1 - 1e-5;
      sound.field().write_raw(0, cell, state);
    }
    return one_step(sound, t, dt);
  };
  EXPECT_EQ(failures_with(leak), (Words{"double, 400 x 40, mass", "double, 400 x 40, energy"}));
}

TEST(SelfCheck, FailsATotalThatIsNotANumber) {
  const auto spoil = [](Solver& sound, const Problem&, double t, double dt) {
    Totals totals = one_step(sound, t, dt);
    totals.energy = not_a_number;
    return totals;
  };
  EXPECT_EQ(failures_with(spoil),
            (Words{"double, 400 x 40, energy", "double, tube along x, energy", "double, tube along y, energy"}));
}

TEST(Median, IsTheMiddleValueOrTheMeanOfTwo) {
  EXPECT_EQ(median({9, 1, 2}), 2);
  EXPECT_EQ(median({9, 1, 4, 2}), 3);
}

}  // namespace
}  // namespace shockmix
