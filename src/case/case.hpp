// A case, read and checked. docs/case-file.md describes every key.
#pragma once

#include <array>

#include "case/expectation.hpp"
#include "case/measure.hpp"
#include "initial/region.hpp"
#include "solver/problem.hpp"

namespace shockmix {

struct Time {
  double end = 0;
  Index max_steps = INT64_MAX;
  double max_wall_seconds = infinity;
};

enum class Colors { automatic, viridis, inferno, coolwarm, gray };

/// One field in a picture.
struct Panel {
  std::string field;  ///< a field's name, or "schlieren", "schlieren_pressure" or (1D) "profile"
  std::optional<std::array<double, 2>> range;
  Colors colors = Colors::automatic;
};

struct Image {
  std::string name;  ///< the start of its files' names
  Panel panel;
  std::optional<Panel> below;  ///< drawn in place of the mirror image below the symmetry line
  Vec<bool, 3> mirror{};       ///< across the low side of each axis
  std::optional<Bounds> crop;
  bool interface = false, blocks = false;
  int slice_axis = 2;  ///< 3D: the picture is normal to this axis
  std::optional<double> slice_at;
  double contrast = 0;  ///< of a schlieren picture; 0 follows the grid
  int width = 0;        ///< of the flow, in pixels; 0 follows the grid
  bool movie = false;
};

struct Output {
  std::vector<double> times;  ///< of the snapshots; from 0 to the end, or empty
  Words fields;
  int level = 0;  ///< to whose cells a refined flow is resampled
  std::vector<Image> images;
  Words plots;  ///< history columns
  bool si_units = true;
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
  std::string resolved;  ///< the case as JSON, with its defaults filled in and its constant formulas worked out

  bool is_refined() const { return problem.refine.levels > 0; }
  Grid finest_grid() const { return problem.grid.at_level(problem.refine.levels); }
  Grid output_grid() const { return problem.grid.at_level(output.level); }
};

}  // namespace shockmix
