// What a case leaves to the program's choice.
#include <nlohmann/json.hpp>

#include "support/ordinary_case.hpp"

namespace shockmix {
namespace {

/// Returns the resolved relaxation, sharpen, wave_speeds, safeguards and shock_fix.
std::string choices(const std::string& source, const Words& settings = {}) {
  const Case setup = test_case(source, settings);
  EXPECT_EQ(parse_case(setup.resolved, setup.file).resolved, setup.resolved);
  const Json scheme = Json::parse(setup.resolved)["scheme"];
  std::string words;
  for (const char* key : {"relaxation", "sharpen", "wave_speeds", "safeguards", "shock_fix"})
    words += (words.empty() ? "" : " ") + scheme[key].get<std::string>();
  return words;
}

TEST(Defaults, FollowTheKindOfFlow) {
  EXPECT_EQ(choices("helium-cylinder"), "none none frozen off off");
  EXPECT_EQ(choices("quirk-duct"), "none none frozen on on");
  EXPECT_EQ(choices("rayleigh-collapse"), "pressure thinc frozen on off");
  EXPECT_EQ(choices("underwater-charge"), "pressure thinc frozen on off");
  EXPECT_EQ(choices("bubbly-tube"), "pressure none wood on off");
  EXPECT_EQ(choices("bubbly-tube", {"grid.geometry=spherical"}), "pressure none frozen on off");
  EXPECT_EQ(choices(tube(fill("explosive-products-jwl", 2485.37, 3.7e10), fill("air"), 1)), "none none frozen on off");
}

TEST(Defaults, ASmoothedEdgeIsNoRealMixture) {
  EXPECT_EQ(choices("water-air-tube", {"initial.1.half_space=null", "initial.1.share=(1 + tanh((x - 0.7)*400))/2"}),
            "pressure thinc frozen on off");
}

TEST(Defaults, ANamedModelGetsItsPapersScheme) {
  for (const std::string name : {"rayleigh-collapse", "bubbly-tube", "quirk-duct"})
    EXPECT_EQ(choices(name, {"model=volume-fraction"}), "none none frozen off off") << name;
}

TEST(Defaults, WhatIsWrittenWinsAndTheRestGoesWithIt) {
  EXPECT_EQ(choices("rayleigh-collapse", {"scheme.sharpen=none"}), "pressure none frozen on off");
  EXPECT_EQ(choices("rayleigh-collapse", {"scheme.precision=single"}), "pressure thinc frozen on off");
  EXPECT_EQ(choices("rayleigh-collapse", {"scheme.method=runge-kutta"}), "none none frozen off off");
  EXPECT_EQ(choices("bubbly-tube", {"scheme.sharpen=thinc"}), "pressure thinc frozen on off");
}

TEST(Defaults, WhatDoesNotGoTogetherIsRefusedByName) {
  using testing::HasSubstr;
  EXPECT_THAT(refusal("rayleigh-collapse", {"scheme.wave_speeds=wood"}), HasSubstr("scheme.wave_speeds"));
  EXPECT_THAT(refusal("bubbly-tube", {"scheme.wave_speeds=wood", "scheme.relaxation=none"}), HasSubstr("relaxation"));
  EXPECT_THAT(refusal("sod", {"scheme.relaxation=pressure", "scheme.method=runge-kutta"}), HasSubstr("relaxation"));
  EXPECT_THAT(refusal("sod", {R"(boundaries.x={"kind": "wall", "center": [0]})"}), HasSubstr("open"));
}

TEST(Defaults, UnnamedRadialSidesAreOpenUnlessAShockRuns) {
  const auto sides = [](const std::string& name, const Words& settings) {
    return Json::parse(test_case(name, settings).resolved)["boundaries"].dump();
  };
  EXPECT_EQ(sides("bubble-growth", {}), R"({"x":["wall",{"kind":"open","center":[0.0]}]})");
  EXPECT_THAT(sides("bubble-growth", {"boundaries.x=outflow"}), testing::Not(testing::HasSubstr("open")));
  EXPECT_THAT(sides("helium-sphere-axisymmetric", {"boundaries=null"}), testing::Not(testing::HasSubstr("open")));
}

}  // namespace
}  // namespace shockmix
