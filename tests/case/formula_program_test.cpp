// A formula's program must give what the parser itself gives.
#include <fmt/format.h>

#include "support/flow.hpp"
#include "support/formula.hpp"

namespace shockmix {
namespace {

void expect_same_values(const std::string& text, Dice& dice) {
  const Formula formula(text, {{"k", 1.5}}, {"x", "y", "t"});
  const std::vector<Instruction> program = formula.program().value_or(std::vector<Instruction>());
  ASSERT_FALSE(program.empty()) << text;
  for (int trial = 0; trial < 10; ++trial) {
    const Point at = {dice.between(0.1, 0.9), dice.between(-2, 2), double(trial % 2)};
    const double expected = formula(at);
    ASSERT_TRUE(std::isfinite(expected)) << text;
    EXPECT_NEAR(evaluate(program.data(), program.data() + program.size(), at.at), expected, 1e-13 * (1 + abs(expected)))
        << text;
  }
}

TEST(FormulaProgram, KnowsEveryFunctionAndOperator) {
  Dice dice;
  for (const char* name : {"sin", "cos", "tan",  "asin",  "acos", "atan", "sinh", "cosh", "tanh", "asinh", "atanh",
                           "ln",  "log", "log2", "log10", "exp",  "sqrt", "min",  "avg",  "-",    "+"})
    expect_same_values(fmt::format("{}(x)", name), dice);
  for (const char* name : {"abs", "sign", "rint"}) expect_same_values(fmt::format("{0}(y) + 3*{0}(t)", name), dice);
  for (const char* name : {"min", "max", "sum", "avg"}) expect_same_values(fmt::format("{}(x, y, t, k)", name), dice);
  for (const char* sign : {"+", "-", "*", "<", "<=", ">", ">=", "==", "!=", "&&", "||"})
    expect_same_values(fmt::format("(t {0} 1) + 2*(0 {0} t) + 4*(x {0} y)", sign), dice);
  for (const char* text : {"k*pi", "acosh(1 + x)", "atan2(y, x)", "y/x", "x^y", "y^2 + y^3 - y^4", "2*y + 3", "-x^2",
                           "t ? (y < 0 ? 1 : x) : y > 1 ? 3 : t", "y > 0 ? sqrt(y) : 0"})
    expect_same_values(text, dice);
}

TEST(FormulaProgram, AgreesOnRandomFormulas) {
  Dice dice;
  const auto pick = [&](const Words& words) { return words[std::size_t(dice.between(0, double(words.size())))]; };
  const std::function<std::string(int)> random = [&](int depth) {
    if (depth == 0) return pick({"x", "y", "t", "k", "0.7"});
    return fmt::format(fmt::runtime(pick({"({} + {})", "({} - {})", "({}*{})", "(-{} + sin({}))", "max({}, {})",
                                          "(y < {} ? x : {})", "({}/(2 + cos({})))"})),
                       random(depth - 1), random(depth - 1));
  };
  for (int trial = 0; trial < 200; ++trial) expect_same_values(random(1 + trial % 4), dice);
}

TEST(FormulaProgram, IsNotMadeOfAFormulaThatNeedsTooDeepAStack) {
  std::string text = "t";
  for (int depth = 0; depth < most_stacked; ++depth) text = fmt::format("sin(t) + ({})", text);
  EXPECT_FALSE(Formula(text, {}, {"t"}).program());
}

}  // namespace
}  // namespace shockmix
