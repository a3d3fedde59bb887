// A plan lists the runs of a study.
#pragma once

#include "case/case.hpp"

namespace shockmix {

/// A variation holds one --vary PATH=V1,V2,...
struct Variation {
  std::string path;
  Words values;
};

struct StudyRun {
  Words values;        ///< one for each variation
  std::string folder;  ///< within the study's folder
  Case setup;
};

struct StudyPlan {
  std::vector<Variation> variations;
  std::vector<StudyRun> runs;  ///< every combination, with the last variation running fastest

  /// Reads every run's case, so that bad input is found before anything runs. Throws InputError.
  StudyPlan(const std::string& case_file, const Words& settings, const Words& vary);

  /// Returns the position of the variation of grid.cells, or else of refine.levels, or -1 if there is neither.
  int refinement() const;
  /// Returns the run's values as text, without that of the variation `apart_from`. Runs with the same text form a
  /// series.
  std::string series(const StudyRun& run, int apart_from) const;
};

}  // namespace shockmix
