#include "picture/plot.hpp"

#include <algorithm>

namespace shockmix {
namespace {

/// These are Okabe and Ito's colours, which colour-blind readers can tell apart.
const std::vector<Rgb> palette = {{0, 0.447, 0.698}, {0.835, 0.369, 0},     {0, 0.62, 0.451}, {0.8, 0.475, 0.655},
                                  {0.902, 0.624, 0}, {0.337, 0.706, 0.914}, {0.4, 0.4, 0.4}};

class Extremes {
 public:
  explicit Extremes(bool logarithmic) : logarithmic_(logarithmic) {}

  void add(const std::vector<double>& values) {
    for (const double value : values) {
      if (!std::isfinite(value) || (logarithmic_ && value <= 0)) continue;
      low_ = min(low_, value);
      high_ = max(high_, value);
    }
  }

  Scale scale(const Label& label, double margin) const {
    if (logarithmic_) return low_ <= high_ ? Scale{label, low_ / 1.3, high_ * 1.3, true} : Scale{label, 1, 10, true};
    const Scale tight = scale_between(label, low_, high_);
    return {label, tight.low - margin * (tight.high - tight.low), tight.high + margin * (tight.high - tight.low)};
  }

 private:
  bool logarithmic_;
  double low_ = infinity, high_ = -infinity;
};

/// Keeps only the lowest and the highest point in a column of pixels, where there are too many to show.
std::vector<Pixel> visible_points(const Series& series, const Rect& area, const Scale& x, const Scale& y) {
  std::vector<Pixel> points;
  const bool dense = double(series.x.size()) > 8 * area.width && std::is_sorted(series.x.begin(), series.x.end());
  for (std::size_t k = 0; k < series.x.size(); ++k) {
    const Pixel point = {area.left + x.position(series.x[k]) * area.width,
                         area.bottom() - y.position(series.y[k]) * area.height};
    const std::size_t n = points.size();
    if (dense && n >= 2 && point[0] - points[n - 2][0] < 0.5 &&
        !std::isnan(point[1] + points[n - 1][1] + points[n - 2][1])) {
      const bool rising = points[n - 2][1] < points[n - 1][1];
      points[rising ? n - 2 : n - 1][1] = min(points[rising ? n - 2 : n - 1][1], point[1]);
      points[rising ? n - 1 : n - 2][1] = max(points[rising ? n - 1 : n - 2][1], point[1]);
    } else {
      points.push_back(point);
    }
  }
  return points;
}

void draw_series(Canvas& canvas, const std::vector<Pixel>& points, Series::Style style, const Rgb& color) {
  using Style = Series::Style;
  if (style != Style::dots) canvas.line(points, color, canvas.em() / (style == Style::reference ? 14 : 9));
  if (style == Style::dots || style == Style::both)
    canvas.dots(points, color, canvas.em() / (style == Style::both ? 4.5 : 8));
}

void draw_graph(Canvas& canvas, const Rect& area, const Graph& graph, const Scale& x) {
  Extremes values(x.logarithmic);
  for (const Series& series : graph.series) values.add(series.y);
  const Scale y = graph.range ? Scale{graph.y, (*graph.range)[0], (*graph.range)[1]} : values.scale(graph.y, 0.06);
  const double em = canvas.em();
  std::size_t colored = 0;
  double legend = area.top + 0.7 * em;
  for (const Series& series : graph.series) {
    const Rgb color = series.style == Series::Style::reference ? black : palette[colored++ % palette.size()];
    canvas.within(area, [&] { draw_series(canvas, visible_points(series, area, x, y), series.style, color); });
    if (series.name.empty()) continue;
    draw_series(canvas, {{area.right() + em, legend}, {area.right() + 2.2 * em, legend}}, series.style, color);
    canvas.text(series.name, {area.right() + 2.8 * em, legend}, {0, 0.5});
    legend += 1.4 * em;
  }
  draw_frame(canvas, area);
  draw_scale(canvas, area, y, Side::left);
}

}  // namespace

void draw_plot(const Path& path, const Plot& plot) {
  constexpr double em = 20, width = 50 * em, left = 7.5 * em, top = 2.6 * em, gap = 1.2 * em;
  const double height = plot.graphs.size() == 1 ? 30 * em : 13 * em;
  Extremes positions(plot.logarithmic);
  double right = 2 * em;
  const Canvas ruler(1, 1, em);
  for (const Graph& graph : plot.graphs) {
    for (const Series& series : graph.series) {
      positions.add(series.x);
      if (!series.name.empty()) right = max(right, 3.8 * em + ruler.text_width(series.name));
    }
  }
  const bool marked =
      !plot.graphs.empty() && !plot.graphs[0].series.empty() && plot.graphs[0].series[0].style == Series::Style::both;
  const Scale x = positions.scale(plot.x, marked ? 0.04 : 0);

  Canvas canvas(int(left + width + right), int(top + double(plot.graphs.size()) * (height + gap) + 2.6 * em), em);
  canvas.text(plot.title, {left, top - 0.9 * em}, {0, 1});
  for (std::size_t k = 0; k < plot.graphs.size(); ++k) {
    const Rect area{left, top + double(k) * (height + gap), width, height};
    draw_graph(canvas, area, plot.graphs[k], x);
    draw_scale(canvas, area, x, Side::bottom, k + 1 == plot.graphs.size());
  }
  canvas.save_png(path);
}

}  // namespace shockmix
