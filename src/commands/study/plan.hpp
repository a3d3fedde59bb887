// The runs of a study.
#pragma once

#include "case/case.hpp"

namespace shockmix {

/// One --vary PATH=V1,V2,...
struct Variation {
  std::string path;
  Words values;
};

struct StudyRun {
  Words values;        ///< one for each variation
  std::string folder;  ///< within the study's
  Case setup;
};

struct StudyPlan {
  std::vector<Variation> variations;
  std::vector<StudyRun> runs;  ///< every combination, with the last variation running fastest

  /// Reads every run's case, so that bad input is found before anything runs. Throws InputError.
  StudyPlan(const std::string& case_file, const Words& settings, const Words& vary);

  /// Which variation is grid.cells, or else refine.levels; -1 if none.
  int refinement() const;
  /// The other variations' values, as text: runs with the same ones form a series.
  std::string series(const StudyRun& run, int apart_from) const;
};

}  // namespace shockmix
