#include "case/limits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "run/forecast.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

/// With each item's position in place of any #.
std::string repeated(const std::string& item, std::size_t count, const char* between = ", ") {
  Words items(count, item);
  for (std::size_t k = 0; k < count && item.find('#') != std::string::npos; ++k)
    items[k].replace(item.find('#'), 1, std::to_string(k));
  return fmt::format("{}", fmt::join(items, between));
}

const std::string still_gas = R"({"material": "gas", "density": 1, "pressure": 1})";

std::string shock_train(std::size_t count) {
  return "initial=[" + still_gas + ", " +
         repeated(R"({"shock": {"at": "0.9 - 1e-4*#", "toward": "+x", "mach": 1.0001}})", count) + "]";
}

TEST(Limits, EachSaysWhatItIsAndHowFarTheCaseIsPastIt) {
  const WordTable<Words> refusals = {
      {"description=" + repeated("[", 40, "") + repeated("]", 40, ""), {"40 deep", "32"}},
      {repeated("a", 40, ".") + "=1", {"40 parts", "32"}},
      {"parameters={" + repeated(R"("p#": 1)", 1200) + "}", {"1200 keys", "1000"}},
      {"time.end=" + repeated("1", 2501, "+"), {"5001 bytes", "4000"}},
      {"measure.probes." + std::string(70, 'p') + "=[0.5]", {"70 bytes", "64"}},
      {R"(output.images=[{"field": "density", "name": ")" + std::string(80, '<') + "\"}]", {"80 bytes", "64"}},
      {"initial=[" + repeated("1", 100'001) + "]", {"not 100001", "100000"}},
      {shock_train(1001), {"1001 shocks", "1000"}},
      {"output.snapshots=100001", {"got 100001", "100000"}},
      {"output.images=[" + repeated("1", 101) + "]", {"not 101", "100"}},
      {"expect=[" + repeated("1", 10'001) + "]", {"not 10001", "10000"}},
      {"grid.cells=[2e9]", {"got 2000000000", "1073741824"}},
      {R"(grid={"lower": [0, 0], "upper": [1, 1], "cells": [1e9, 1e9]})", {"1e+18 cells", "1e+15"}}};
  for (const auto& [setting, parts] : refusals) {
    const std::string message = refusal("sod", {setting});
    for (const std::string& part : parts) EXPECT_THAT(message, HasSubstr(part)) << setting.substr(0, 40);
  }
}

TEST(Limits, TheLongestTrainOfShocksIsPainted) {
  const double ratio = (7 * square(1.0001) - 1) / 6;
  EXPECT_NEAR(Flow("sod", {shock_train(limits::shocks), "grid.cells=[10]"})["pressure"][0],
              std::pow(ratio, double(limits::shocks)), 1e-6);
}

TEST(Limits, AHugeGridIsOnlySampledForTheSlipFixUntilItIsPainted) {
  const Words fix = {"model=mixture-van-der-waals", "scheme.slip_fix=tangential",
                     R"(grid={"lower": [0, 0], "upper": [1, 1], "cells": [1, 1000]})", "initial.1=null"};
  EXPECT_GT(forecast(test_case("sod", concat(fix, Words{"grid.cells=[1e7, 1e7]"}))).memory_bytes, 1e15);
  EXPECT_THROW(test_case("sod", concat(fix, Words{"initial.0.density=1 + y"})), InputError);
  EXPECT_THAT(refusal("sod", concat(fix, Words{"initial.0.density=1 + (abs(y - 0.0035) < 5e-4)"})),
              HasSubstr("this one does at x = 0.5, y = 0.0035"));
}

}  // namespace
}  // namespace shockmix
