// A study's table and plot are made from the files that its runs left.
#pragma once

#include "commands/study/plan.hpp"
#include "io/storage/folder.hpp"
#include "picture/plot.hpp"
#include "support/table.hpp"

namespace shockmix {

class StudyResults {
 public:
  /// Returns the user's names for columns as the table has them. Throws InputError for one that no run would have.
  static Words columns_named(const StudyPlan& plan, const Words& names);

  /// `failed` says which runs broke down. Without columns to show, it shows those that vary.
  StudyResults(const StudyPlan& plan, const Path& folder, const std::vector<bool>& failed, const Words& shown);

  /// Returns a heading and a row for each run, with numbers to so many digits.
  std::vector<Words> cells(int digits, bool all_columns) const;
  /// Returns the columns that are shown, against what is varied.
  Plot results_plot() const;
  /// Returns the runs' histories over each other, for the columns that those come from. It may have no graph.
  Plot histories_plot() const;

 private:
  void put(std::size_t run, const std::string& column, double value);
  void read_run(std::size_t number, const Path& folder);
  void add_convergence(const Path& folder);
  bool varies(const std::string& column) const;
  Words columns_that_vary() const;

  const StudyPlan& plan_;
  std::vector<bool> failed_;
  Table table_;
  std::vector<Table> histories_;
  Words headline_;  ///< the columns that are shown and drawn
};

}  // namespace shockmix
