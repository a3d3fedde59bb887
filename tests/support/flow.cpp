#include "support/flow.hpp"

#include <algorithm>
#include <numeric>

namespace shockmix {
namespace {

Values distances(const Values& a, const Values& b) {
  if (a.empty() || a.size() != b.size()) return {not_a_number};
  Values result(a.size());
  for (std::size_t n = 0; n < a.size(); ++n) {
    result[n] = std::abs(a[n] - b[n]);
    if (std::isnan(result[n])) return {not_a_number};
  }
  return result;
}

}  // namespace

Case test_case(const std::string& source, const Words& settings) {
  return source.find('{') == std::string::npos ? load_case(source, settings)
                                               : parse_case(source, "test.json", settings);
}

Flow::Flow(const std::string& source, const Words& settings, const MakeSolver& make)
    : setup(test_case(source, settings)), simulation(setup, make(setup.problem)), initial(simulation.totals()) {}

Flow& Flow::run() {
  simulation.run_to_end();
  return *this;
}

Values Flow::operator[](const std::string& field) const {
  return simulation.fields().read({field}, setup.output_grid().all())[0];
}

Values Flow::at_centers(const std::function<double(const Point&)>& f) const {
  const Grid grid = setup.output_grid();
  Values values;
  for (Index n = 0; n < grid.all().size(); ++n) values.push_back(f(grid.center(grid.all().cell(n))));
  return values;
}

double max_distance(const Values& a, const Values& b) {
  const Values all = distances(a, b);
  return *std::max_element(all.begin(), all.end());
}

double max_distance(const Values& a, double b) { return max_distance(a, Values(a.size(), b)); }

double mean_distance(const Values& a, const Values& b) {
  const Values all = distances(a, b);
  return std::accumulate(all.begin(), all.end(), 0.0) / double(all.size());
}

Values reversed(Values values) {
  std::reverse(values.begin(), values.end());
  return values;
}

std::string refusal(const std::string& source, const Words& settings) {
  try {
    const Flow flow(source, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "the case was accepted";
}

TEST(Comparisons, FailOnNanAndOnMissingValues) {
  for (const Values& bad : {Values{1, not_a_number, 1}, Values{}, Values{1, 1}}) {
    EXPECT_FALSE(max_distance(bad, Values{1, 1, 1}) <= 1);
    EXPECT_FALSE(mean_distance(bad, Values{1, 1, 1}) <= 1);
  }
  EXPECT_EQ(max_distance({1, 4}, {1, 2}), 2);
  EXPECT_EQ(mean_distance({1, 4}, {1, 2}), 1);
}

}  // namespace shockmix
