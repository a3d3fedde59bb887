// These types hold a case that has been read and checked. docs/case-file.md describes every key.
#pragma once

#include <algorithm>
#include <array>

#include "case/expectation.hpp"
#include "case/measure.hpp"
#include "initial/region.hpp"
#include "initial/survey.hpp"
#include "solver/problem.hpp"

namespace shockmix {

struct Time {
  double end = 0;
  Index max_steps = INT64_MAX;
  double max_wall_seconds = infinity;
};

enum class Colors { automatic, viridis, inferno, coolwarm, gray };

/// A figure may count its lengths or its times in one of these.
struct Yardstick {
  std::string name;  ///< It is empty if there is none.
  double size = 1;
};

struct FigureStyle {
  bool si_units = true;
  std::optional<std::string>
      title;  ///< It stands in place of the case's name. An empty one leaves the whole heading out.
  Yardstick length, time;
};

/// A panel shows one field in a picture.
struct Panel {
  std::string field;  ///< This is a field's name, or one of `schlieren_views` or (1D) "profile".
  std::optional<std::array<double, 2>> range;
  Colors colors = Colors::automatic;
  bool logarithmic = false;
};

struct Image {
  std::string name;  ///< The names of its files start with this.
  Panel panel;
  std::optional<Panel> below;  ///< This is drawn below the symmetry line, in place of the mirror image.
  Vec<bool, 3> mirror{};       ///< The picture may be mirrored across the low side of each axis.
  std::optional<Bounds> crop;
  bool interface = false, blocks = false;
  int slice_axis = 2;  ///< In 3D, the picture is normal to this axis.
  std::optional<double> slice_at;
  double contrast = 0;  ///< A schlieren picture's contrast follows the grid if this is 0.
  int width = 0;        ///< The flow is so many pixels wide; 0 follows the grid.
  bool movie = false;
  std::vector<int> overview;  ///< These snapshots are also drawn side by side.
  FigureStyle style;
};

/// Returns the numbers of so many snapshots or, if they are too many for a panel, of some at even steps up to the last.
inline std::vector<int> evenly_chosen(int count) {
  constexpr int most = 12;
  const int step = divide_up(count, most);
  std::vector<int> numbers;
  for (int number = (count - 1) % step; number < count; number += step) numbers.push_back(number);
  return numbers;
}

struct Output {
  std::vector<double> times;  ///< Snapshots, if there are any, are taken at these times, from 0 to the end.
  Words fields;
  int level = 0;  ///< A refined flow is resampled to the cells of this level.
  std::vector<Image> images;
  Words plots;                  ///< These history columns are drawn against time.
  Words extensions = {".png"};  ///< Each figure is drawn in each of these formats.
  FigureStyle style;
  double checkpoint_seconds = 600;
};

struct Case {
  std::string file, name, description;
  Problem problem;
  Words materials;
  std::vector<Region> initial;
  Time time;
  Measure measure;
  Output output;
  std::vector<Expectation> expect;
  std::vector<Path> tables;      ///< These files have been copied into the resolved case.
  bool names_model = false;      ///< If it does, `auto` chooses the scheme of that model's paper.
  Words chosen;                  ///< These are the paths of the keys that were left to the program's choice.
  std::optional<Survey> survey;  ///< The reader takes it only if a choice needs it.
  std::string resolved;  ///< This is the case as JSON, with defaults filled in and constant formulas worked out.

  bool is_refined() const { return problem.refine.levels > 0; }
  bool starts_from_file() const {
    return std::any_of(initial.begin(), initial.end(), [](const Region& region) { return region.source() != nullptr; });
  }
  /// Returns the case's own file, and then those that it reads.
  std::vector<Path> inputs() const {
    std::vector<Path> paths = {file};
    paths.insert(paths.end(), tables.begin(), tables.end());
    for (const Region& region : initial) {
      if (region.source()) paths.push_back(region.source()->path());
    }
    return paths;
  }
  bool has_gravity() const { return dot(problem.gravity, problem.gravity) > 0; }
  Grid finest_grid() const { return problem.grid.at_level(problem.refine.levels); }
  Grid output_grid() const { return problem.grid.at_level(output.level); }
};

}  // namespace shockmix
