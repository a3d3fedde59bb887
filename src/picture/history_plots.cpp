#include "picture/history_plots.hpp"

#include <algorithm>

namespace shockmix {

Series over_time(const Table& history, const std::string& column, const std::string& name, bool keep_gaps) {
  Series series{name, {}, {}};
  const std::size_t time = history.position("time"), value = history.position(column);
  for (const std::vector<double>& row : history.rows) {
    if (!keep_gaps && std::isnan(row[value])) continue;
    series.x.push_back(row[time]);
    series.y.push_back(row[value]);
  }
  return series;
}

Plot history_plot(const Case& setup, const Table& history) {
  const FigureStyle& style = setup.output.style;
  Plot plot{heading_for(setup, style), label_for("time", style), {}};
  for (const std::string& column : setup.output.plots)
    plot.graphs.push_back({label_for(column, style), {over_time(history, column, "", false)}});
  return plot;
}

Plot fronts_plot(const Case& setup, const Table& history) {
  const FigureStyle& style = setup.output.style;
  const Point lead = setup.measure.fronts[0].to - setup.measure.fronts[0].from;
  const auto axis = int(
      std::max_element(lead.at, lead.at + 3, [](double a, double b) { return std::abs(a) < std::abs(b); }) - lead.at);
  Graph diagram{label_for("time", style), {}};
  for (const Front& front : setup.measure.fronts) {
    Series path = over_time(history, front.column(), front.name, true);
    const Point way = front.to - front.from;
    const double length = std::sqrt(dot(way, way));
    for (std::size_t k = path.y.size(); k-- > 0;) {
      // A leap means that the front has jumped to another crossing.
      const bool leaps = k > 0 && std::abs(path.y[k] - path.y[k - 1]) > 0.02 * length;
      path.y[k] = leaps ? not_a_number : front.from[axis] + path.y[k] * way[axis] / length;
    }
    std::swap(path.x, path.y);
    // Fronts that differ only in their fits have one path, which would hide all but the last of their colours.
    const auto twin = std::find_if(diagram.series.begin(), diagram.series.end(), [&](const Series& other) {
      return std::equal(path.x.begin(), path.x.end(), other.x.begin(),
                        [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); });
    });
    if (twin == diagram.series.end()) diagram.series.push_back(path);
    else twin->name += ", " + front.name;
  }
  return {heading_for(setup, style), label_for(axis_names[axis], style), {diagram}};
}

}  // namespace shockmix
