#include "picture/plot.hpp"

#include <algorithm>

#include "picture/colors.hpp"

namespace shockmix {
namespace {

/// These are Okabe and Ito's colours, which colour-blind readers can tell apart.
const std::vector<Rgb> palette = {{0, 0.447, 0.698}, {0.835, 0.369, 0},     {0, 0.62, 0.451}, {0.8, 0.475, 0.655},
                                  {0.902, 0.624, 0}, {0.337, 0.706, 0.914}, {0.4, 0.4, 0.4}};

class ValueRange {
 public:
  explicit ValueRange(bool logarithmic) : logarithmic_(logarithmic) {}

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

/// More series than the palette has colours take them from a map, in their order.
std::vector<Rgb> colors_of(const Graph& graph) {
  const auto is_colored = [](const Series& series) { return series.style != Series::Style::reference; };
  const auto count = std::size_t(std::count_if(graph.series.begin(), graph.series.end(), is_colored));
  const std::vector<std::uint32_t> map = color_table(Colors::viridis);
  std::vector<Rgb> colors;
  std::size_t used = 0;
  for (const Series& series : graph.series) {
    const std::uint32_t bits = map[used * (map.size() * 9 / 10) / max<std::size_t>(count, 1)];
    const Rgb mapped = make_vec<3>([&](int k) { return (bits >> unsigned(16 - 8 * k) & 255U) / 255.0; });
    colors.push_back(!is_colored(series) ? black : count > palette.size() ? mapped : palette[used]);
    used += is_colored(series) ? 1 : 0;
  }
  return colors;
}

Words legend_of(const Graph& graph) {
  Words names;
  for (const Series& series : graph.series) {
    if (!series.name.empty()) names.push_back(series.name);
  }
  return names;
}

Scale scale_of(const Graph& graph, bool logarithmic) {
  ValueRange values(logarithmic);
  for (const Series& series : graph.series) values.add(series.y);
  return graph.range ? Scale{graph.y, (*graph.range)[0], (*graph.range)[1], logarithmic} : values.scale(graph.y, 0.06);
}

constexpr double legend_pitch = 1.4;

void draw_graph(Canvas& canvas, const Rect& area, const Graph& graph, const Scale& x, const Scale& y,
                bool with_legend) {
  const double em = canvas.em();
  const std::vector<Rgb> colors = colors_of(graph);
  double legend = area.top + 0.7 * em;
  for (std::size_t k = 0; k < graph.series.size(); ++k) {
    const Series& series = graph.series[k];
    canvas.within(area, [&] { draw_series(canvas, visible_points(series, area, x, y), series.style, colors[k]); });
    if (series.name.empty() || !with_legend) continue;
    draw_series(canvas, {{area.right() + em, legend}, {area.right() + 2.2 * em, legend}}, series.style, colors[k]);
    canvas.text(series.name, {area.right() + 2.8 * em, legend}, {0, 0.5});
    legend += legend_pitch * em;
  }
  draw_frame(canvas, area);
  draw_scale(canvas, area, y, Side::left);
}

}  // namespace

/// The page is made to fit the labels, so that none overlaps another. Graphs that all have one legend share it.
void draw_plot(const Path& path, const Plot& plot) {
  constexpr double em = 20, gap = 1.2 * em;
  const Canvas ruler(1, 1, em);
  const auto count = double(plot.graphs.size());
  const bool shares_legend = std::all_of(plot.graphs.begin(), plot.graphs.end(), [&](const Graph& graph) {
    return legend_of(graph) == legend_of(plot.graphs[0]);
  });
  double height = count == 1 ? 30 * em : 13 * em, left = 7.5 * em, right = 2.5 * em;
  ValueRange positions(plot.logarithmic);
  std::vector<Scale> scales;
  for (const Graph& graph : plot.graphs) {
    const Scale& y = scales.emplace_back(scale_of(graph, plot.logarithmic || graph.logarithmic));
    const double legend = legend_pitch * em * double(legend_of(graph).size()) / (shares_legend ? count : 1);
    height = std::ceil(max(height, max(legend, ruler.text_width(y.title()))));
    for (const Series& series : graph.series) positions.add(series.x);
    for (const std::string& name : legend_of(graph)) right = max(right, 3.8 * em + ruler.text_width(name));
  }
  for (const Scale& y : scales) left = max(left, room_for_scale(ruler, y, height));
  const bool marked =
      !plot.graphs.empty() && !plot.graphs[0].series.empty() && plot.graphs[0].series[0].style == Series::Style::both;
  Scale x = positions.scale(plot.x, marked ? 0.04 : 0);
  double width = max(50 * em, max(ruler.text_width(plot.title), ruler.text_width(x.title())));
  if (!plot.categories.empty()) x = {plot.x, 0.5, double(plot.categories.size()) + 0.5, false, plot.categories};
  for (const std::string& name : plot.categories)
    width = max(width, (ruler.text_width(name) + em) * double(plot.categories.size()));
  width = std::ceil(min(width, 1000 * em));

  const double top = plot.title.empty() ? em : 2.6 * em;
  Canvas canvas(int(left + width + right), int(top + count * (height + gap) + 2.6 * em), em, path);
  if (!plot.title.empty()) canvas.text(plot.title, {left, top - 0.9 * em}, {0, 1});
  for (std::size_t k = 0; k < plot.graphs.size(); ++k) {
    const Rect area{left, top + double(k) * (height + gap), width, height};
    draw_graph(canvas, area, plot.graphs[k], x, scales[k], k == 0 || !shares_legend);
    draw_scale(canvas, area, x, Side::bottom, k + 1 == plot.graphs.size());
  }
  canvas.save();
}

}  // namespace shockmix
