// These types describe line plots.
#pragma once

#include <array>
#include <optional>

#include "picture/scale.hpp"

namespace shockmix {

struct Series {
  enum class Style { line, dots, both, reference };

  std::string name;  ///< for the legend; may be empty
  std::vector<double> x, y;
  Style style = Style::line;
};

struct Graph {
  Label y;
  std::vector<Series> series;
  std::optional<std::array<double, 2>> range{};
  bool logarithmic = false;
};

/// A plot stacks its graphs over one x axis.
struct Plot {
  std::string title;
  Label x;
  std::vector<Graph> graphs;
  bool logarithmic = false;  ///< on both axes
  Words categories{};        ///< as a Scale has them
};

void draw_plot(const Path& path, const Plot& plot);

}  // namespace shockmix
