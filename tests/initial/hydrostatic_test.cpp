#include "initial/painter.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// Paints a case without a solver, so that the pressures are not rounded by way of the energy.
struct PaintedCase {
  explicit PaintedCase(const Words& settings, const std::string& name = "hydrostatic-column")
      : setup(test_case(name, settings)), cells(painter().paint(setup.problem.grid.all())) {}

  Painter painter() const {
    return {setup.problem.grid, setup.problem.materials, setup.initial, setup.problem.gravity};
  }

  /// Returns the largest error in p[i + 1] - p[i] = g h (rho[i] + rho[i + 1])/2 along the last axis, relative to p.
  double imbalance() const {
    const Grid& grid = setup.problem.grid;
    const int axis = grid.dim - 1;
    const std::size_t stride = cells.size() / grid.cells[axis];
    const double g_h = setup.problem.gravity[axis] * grid.spacing(axis);
    Values errors;
    for (std::size_t n = stride; n < cells.size(); ++n) {
      const Primitive &low = cells[n - stride], &high = cells[n];
      errors.push_back((high.pressure - low.pressure - g_h * (low.density() + high.density()) / 2) / low.pressure);
    }
    return max_distance(errors, 0);
  }

  Case setup;
  std::vector<Primitive> cells;
};

TEST(Hydrostatic, BalancesEveryFaceToRoundOff) {
  const Words tait = {"materials.water=water-tait", "initial.1.density=null"};
  for (const Words& settings :
       {Words{}, Words{"parameters.depth=0.5"}, Words{"parameters.g=-9.81"}, Words{"grid.cells=[20000]"},
        Words{"grid.geometry=spherical"}, Words{"initial.1.share=1 - x", "initial.0.density=2 - x"}, tait,
        concat(tait, Words{"parameters.g=1e6"})}) {
    EXPECT_LT(PaintedCase(settings).imbalance(), 4 * epsilon<double>) << testing::PrintToString(settings);
  }
  EXPECT_LT(PaintedCase({"grid.cells=[8,31]", "parameters.a=0.2"}, "rayleigh-taylor").imbalance(), 4 * epsilon<double>);
}

TEST(Hydrostatic, StartsFromTheTopFaceWhateverTheLowerRegionsName) {
  const PaintedCase column({"initial.1.pressure=7e7"});
  EXPECT_NEAR(column.cells[99].pressure, 1e5 + 9.81 * 1.2 * 0.005, 1e-9);
  EXPECT_NEAR(column.cells[0].pressure, 1e5 + 9.81 * (1.2 * 0.497 + 1000 * 0.498), 1e-9);
}

TEST(Hydrostatic, StartsAtTheSurfaceUnderAnOrdinaryFirstRegion) {
  const PaintedCase column({"initial.0.hydrostatic=false", "parameters.depth=0.5", "initial.1.pressure=2e5"});
  EXPECT_EQ(column.cells[50].pressure, 1e5);
  EXPECT_NEAR(column.cells[0].pressure, 2e5 + 9.81 * 1000 * 0.495, 1e-9);
}

TEST(Hydrostatic, CompressesATaitLiquid) {
  // With dp = rho g dz, the enthalpy 7/6 (p + B)/rho rises by g for each unit of depth.
  const PaintedCase sea({"materials.water=water-tait", "parameters.depth=2", "parameters.g=1e5"});
  const auto enthalpy = [](double p, double rho) { return 7.0 / 6 * (p + 3e8) / rho; };
  EXPECT_NEAR((enthalpy(sea.cells[0].pressure, sea.cells[0].density()) - enthalpy(1e5, 1000)) / 0.995e5, 1, 1e-5);
}

TEST(Hydrostatic, LeavesABubbleItsPressureAndTheWaterBelowUndisturbed) {
  const PaintedCase plain({"parameters.depth=0.5"}), bubbly({"parameters.depth=0.5", R"(initial.2={
    "box": {"lower": [0.2], "upper": [0.3]}, "material": "air", "density": 5, "pressure": 3e5})"});
  for (int i = 0; i < 100; ++i)
    EXPECT_EQ(bubbly.cells[i].pressure, i >= 20 && i < 30 ? 3e5 : plain.cells[i].pressure) << i;
}

TEST(Hydrostatic, DoesNotDependOnTheBoxThatIsPainted) {
  const PaintedCase whole({"grid.cells=[8,31]", "parameters.a=0.2"}, "rayleigh-taylor");
  const CellBox box{{3, 2, 0}, {4, 14, 1}};
  const std::vector<Primitive> part = whole.painter().paint(box);
  for (Index n = 0; n < box.size(); ++n)
    EXPECT_EQ(part[n].pressure, whole.cells[whole.setup.problem.grid.all().position(box.cell(n))].pressure);
}

TEST(Hydrostatic, IsWhatAShockSeesAheadOfIt) {
  const PaintedCase flow(
      {"grid.cells=[4,20]", "parameters.a=0", R"(initial.2={"shock": {"at": 0.25, "toward": "+x", "mach": 2}})"},
      "rayleigh-taylor");
  // At Mach 2, the pressure rises by the factor 4.5.
  for (int j = 0; j < 20; ++j) EXPECT_NEAR(flow.cells[4 * j].pressure / flow.cells[4 * j + 3].pressure, 4.5, 1e-11);
}

TEST(Hydrostatic, NeedsGravityAlongOneAxisThatIsNotPeriodic) {
  const WordTable<std::string> refusals = {{"physics=null", "exactly one axis"},
                                           {"physics.gravity=[1,-1]", "exactly one axis"},
                                           {"boundaries.y=periodic", "boundaries.y is periodic"},
                                           {"initial.0.hydrostatic=1", "true or false"}};
  for (const auto& [setting, cause] : refusals)
    EXPECT_THAT(refusal("rayleigh-taylor", {setting}), AllOf(HasSubstr("initial.0.hydrostatic"), HasSubstr(cause)));
}

}  // namespace
}  // namespace shockmix
