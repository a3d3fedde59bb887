// Skipping quiet cells, and single precision.
#include "support/flow.hpp"

namespace shockmix {
namespace {

TEST(SkipQuiet, ChangesNotOneBit) {
  const WordTable<Words> cases = {
      {"helium-cylinder", {"grid.cells=[701,67]", "time.end=1.5e-4"}},
      {"helium-cylinder",
       {"grid.cells=[701,67]", "time.end=1.5e-4", "boundaries.x=[inflow,wall]", "scheme.precision=single"}},
      {"helium-cylinder",
       {"grid.cells=[701,67]", "time.end=1e-4", "boundaries.x=periodic", "model=mixture-mie-gruneisen"}},
      {"helium-sphere-axisymmetric", {"grid.cells=[400,100]", "time.end=3e-5"}},
      {"helium-sphere", {"grid.cells=[200,50,35]", "time.max_steps=24"}},
      {"air-cavity", {"grid.cells=[375,150]", "time.max_steps=200"}},
      {"sod", {"grid.cells=[2000]"}},
      {"point-blast", {"time.max_steps=500"}}};
  for (const auto& [name, settings] : cases) {
    Flow skipping(name, settings), computing(name, settings + Words{"scheme.skip_quiet=false"});
    const Survey &some = skipping.run().simulation.survey(), &all = computing.run().simulation.survey();
    EXPECT_LT(some.cell_updates, 0.97 * all.cell_updates) << name;
    EXPECT_EQ(skipping.simulation.time(), computing.simulation.time()) << name;
    EXPECT_NEAR(some.energy / all.energy, 1, 1e-13) << name;
    for (const std::string& field : skipping.setup.output.fields)
      EXPECT_EQ(max_distance(skipping[field], computing[field]), 0) << name << ' ' << field;
  }
}

TEST(SinglePrecision, StaysCloseToDouble) {
  const Words settings = {"grid.cells=[500,50]", "time.end=3.1e-4"};
  EXPECT_LT(mean_distance(Flow("helium-cylinder", settings + Words{"scheme.precision=single"}).run()["density"],
                          Flow("helium-cylinder", settings).run()["density"]),
            1e-4);
}

}  // namespace
}  // namespace shockmix
