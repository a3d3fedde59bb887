// A GPU runs many threads to a team, which a CPU build otherwise never does. These tests need OMP_NUM_THREADS=32.
#include "parallel/team_kernels.hpp"
#include "runtime/runtime.hpp"
#include "support/flow.hpp"

#ifdef SHOCKMIX_HOST_TEAMS
namespace shockmix {
namespace {

struct Mapping {
  int team_size, barriers;
  Words scheme;
  double round_off = 0;  ///< THINC calls exp(), whose SIMD form may round the other way.
  bool fused = true;
};

class Teams : public testing::TestWithParam<Mapping> {
 protected:
  void SetUp() override {
    if (host_threads() < GetParam().team_size) GTEST_SKIP() << "run with OMP_NUM_THREADS=32 OMP_WAIT_POLICY=passive";
  }

  /// Of the density from that of the SIMD mapping. Every cell changes in every step.
  static double distance(int dropped_barrier) {
    const Words settings =
        concat(GetParam().scheme,
               Words{"grid.cells=[150,7]", "time.max_steps=4", "scheme.safeguards=off",
                     "initial.0.density=1.2 + 0.1*sin(300*x + 50*y)", "initial.0.velocity=[\"20*cos(200*x)\", 30]"});
    Flow simd("helium-cylinder", settings);
    Flow teams("helium-cylinder", settings, [&](Problem problem) {
      problem.launch_shape.fused = GetParam().fused;
      return make_team_solver(problem, GetParam().team_size, dropped_barrier);
    });
    teams.run();
    simd.run();
    if (dropped_barrier < 0) {
      EXPECT_NEAR(teams.simulation.totals().energy / simd.simulation.totals().energy, 1, 1e-13);
    }
    return max_distance(teams["density"], simd["density"]) + double(teams.simulation.totals().counters.fallbacks);
  }
};

TEST_P(Teams, GiveTheSameBitsAsSimd) { EXPECT_LE(distance(-1), GetParam().round_off); }

TEST_P(Teams, GoWrongWithoutAnyOneBarrier) {
  for (int barrier = 0; barrier < GetParam().barriers; ++barrier) {
    try {
      EXPECT_FALSE(distance(barrier) < 1e-9) << barrier;
    } catch (const Breakdown&) {  // which is going wrong too
    }
  }
}

// The shock crosses the bubble's edge, so some faces are still and some tiles hold one material, and others do not.
TEST(TeamsOnTheMainJob, GiveTheSameBitsAsSimd) {
  if (host_threads() < 32) GTEST_SKIP() << "run with OMP_NUM_THREADS=32 OMP_WAIT_POLICY=passive";
  const Words settings = {"grid.cells=[150,15]", "time.max_steps=6", "initial.2.shock.at=0.251"};
  Flow simd("helium-cylinder", settings),
      teams("helium-cylinder", settings, [](const Problem&problem) { return make_team_solver(problem, 32, -1); });
  simd.run();
  teams.run();
  for (const std::string& field : simd.setup.output.fields)
    EXPECT_EQ(max_distance(teams[field], simd[field]), 0) << field;
  EXPECT_NEAR(teams.simulation.totals().volumes[1] / simd.simulation.totals().volumes[1], 1, 1e-13);
}

INSTANTIATE_TEST_SUITE_P(
    Teams, Teams,
    testing::Values(Mapping{3, 3, {}}, Mapping{3, 0, {"scheme.sharpen=thinc"}, 1e-14},
                    Mapping{3, 0, {R"(materials.helium={"eos": "van-der-waals", "gamma": 1.6, "a": 5, "b": 1e-3})"}},
                    Mapping{32, 3, {}}, Mapping{32, 3, {}, 0, false}, Mapping{32, 3, {"scheme.order=5"}},
                    Mapping{32, 3, {"scheme.method=runge-kutta"}},
                    Mapping{32, 4, {"model=mixture-van-der-waals", "scheme.method=unsplit", "scheme.solver=roe"}}));

}  // namespace
}  // namespace shockmix
#endif
