// Runs cases in memory, and compares their fields in ways that fail on NaN.
#pragma once

#include <gmock/gmock.h>

#include <random>

#include "case/read_case.hpp"
#include "run/simulation.hpp"
#include "support/error.hpp"

namespace shockmix {

/// `source` is a case's text, or the name of a shipped case.
Case test_case(const std::string& source, const Words& settings = {});

class Flow {
 public:
  using MakeSolver = std::function<std::unique_ptr<Solver>(const Problem&)>;

  explicit Flow(const std::string& source, const Words& settings = {}, const MakeSolver& make = make_solver);

  Flow& run();
  Values operator[](const std::string& field) const;
  /// The function at each cell's centre.
  Values at_centers(const std::function<double(const Point&)>& f) const;

  const Case setup;
  Simulation simulation;
  const Totals initial;
};

/// All three are NaN if any value is, or if there are no values or the counts differ.
double max_distance(const Values& a, const Values& b);
double max_distance(const Values& a, double b);
double mean_distance(const Values& a, const Values& b);

Values reversed(Values values);

/// The message with which a case is refused when it is read and painted.
std::string refusal(const std::string& source, const Words& settings = {});

/// Seeded, so that a failure repeats.
class Dice {
 public:
  double between(double low, double high) { return low + (high - low) * double(engine_() >> 11U) * 0x1p-53; }
  double log_between(double low, double high) { return low * std::pow(high / low, between(0, 1)); }

 private:
  std::mt19937_64 engine_{20061999};
};

inline const Words all_limiters = {"mc", "minmod", "superbee", "van-leer", "first-order"};

}  // namespace shockmix
