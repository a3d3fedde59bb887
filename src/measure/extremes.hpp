// A long history leaves most steps out, so the extremes of those are kept beside it.
#pragma once

#include "support/table.hpp"

namespace shockmix {

/// Each has the first time at which it was reached. All are NaN if the column never had a value.
struct Extremes {
  double min = not_a_number, max = not_a_number, time_of_min = not_a_number, time_of_max = not_a_number;

  void take_in(double value, double time);
};

/// These are the names of its members, as summaries and cases spell them.
inline const std::vector<std::pair<std::string, double Extremes::*>> extreme_names = {
    {"min", &Extremes::min},
    {"max", &Extremes::max},
    {"time_of_min", &Extremes::time_of_min},
    {"time_of_max", &Extremes::time_of_max}};

class OmittedRows {
 public:
  void add(const Values& row);
  /// Returns a column's extremes over all the steps.
  Extremes extremes_of(const Table& history, const std::string& column) const;

  /// A checkpoint keeps them as four rows of a history, one for each member.
  std::vector<Values> stored() const;
  void restore(const std::vector<Values>& rows);

 private:
  std::vector<Extremes> columns_;
};

}  // namespace shockmix
