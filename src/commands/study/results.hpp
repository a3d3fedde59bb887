// A study's table and plot are made from the files that its runs left.
#pragma once

#include "commands/study/plan.hpp"
#include "io/storage/folder.hpp"
#include "support/table.hpp"

namespace shockmix {

class StudyResults {
 public:
  /// `failed` says which runs broke down.
  StudyResults(const StudyPlan& plan, const Path& folder, const std::vector<bool>& failed);

  /// Returns a heading and a row for each run, with numbers to so many digits.
  std::vector<Words> cells(int digits, bool all_columns) const;
  void draw(const Path& path) const;

 private:
  void put(std::size_t run, const std::string& column, double value);
  void add_convergence(const Path& folder);

  const StudyPlan& plan_;
  std::vector<bool> failed_;
  Table table_;
  Words headline_;  ///< the columns that are shown and drawn
};

}  // namespace shockmix
