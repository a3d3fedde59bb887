#include "picture/picture.hpp"

#include <algorithm>

namespace shockmix {

std::string time_text(const Fields& fields) {
  return "t = " + with_unit(fields.time(), fields.setup().output.si_units ? "s" : "");
}

Words fields_drawn(const Case& setup, const Image& image) {
  Words names = {image.panel.field};
  if (setup.problem.grid.dim > 1) {
    if (image.below) names.push_back(image.below->field);
    return image.interface ? concat(names, interface_fields(setup)) : names;
  }
  if (names[0] != "profile") return names;
  names = {"density", "velocity_x", "pressure"};
  for (const std::string& field : setup.output.fields) {
    if (setup.materials.size() > 1 && !contains(names, field)) names.push_back(field);
  }
  return names;
}

Plot profile_plot(const Fields& fields, const Image& image) {
  const Case& setup = fields.setup();
  const Grid& grid = fields.grid();
  const Words names = fields_drawn(setup, image);
  CellBox cells = grid.all();
  if (image.crop) {
    const auto cell_at = [&](double x) { return setup.output_grid().cell_at(0, x); };
    cells.first[0] = cell_at(image.crop->lower[0]);
    cells.count[0] = cell_at(image.crop->upper[0]) - cells.first[0] + 1;
  }
  Values x(cells.size());
  for (int i = 0; i < cells.count[0]; ++i) x[i] = grid.center(0, cells.first[0] + i);

  Plot plot{setup.name + ",  " + time_text(fields), label_for("x", setup.output.si_units), {}};
  std::vector<Values> values = fields.read(names, cells);
  for (std::size_t k = 0; k < names.size(); ++k) {
    std::string title = names[k], legend;
    for (const std::string group : {"volume_fraction", "mass_fraction"}) {
      if (!starts_with(names[k], group)) continue;
      title = group;
      legend = names[k].substr(group.size() + 1);
    }
    const Label label = label_for(title, setup.output.si_units);
    if (plot.graphs.empty() || plot.graphs.back().y.name != label.name)
      plot.graphs.push_back({label, {}, image.panel.range});
    plot.graphs.back().series.push_back({legend, x, std::move(values[k])});
  }
  return plot;
}

Words interface_fields(const Case& setup) {
  Words fields;
  for (std::size_t k = 1; k < setup.materials.size(); ++k)
    fields.push_back(share_group(setup.problem) + '_' + setup.materials[k]);
  return fields;
}

std::array<double, 2> natural_range(const Fields& fields, const Image& image, const Panel& panel) {
  if (fields.grid().dim > 1) return map_range(fields, image, panel);
  Values values = profile_plot(fields, image).graphs[0].series[0].y;
  values.erase(std::remove_if(values.begin(), values.end(), [](double value) { return std::isnan(value); }),
               values.end());
  if (values.empty()) return {0, 1};
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  const Scale tight = scale_between({}, *low, *high);
  const double margin = 0.06 * (tight.high - tight.low);
  return panel.range.value_or(std::array{tight.low - margin, tight.high + margin});
}

void draw_picture(const Path& path, const Fields& fields, const Image& image) {
  if (fields.grid().dim == 1) draw_plot(path, profile_plot(fields, image));
  else draw_map(path, fields, image);
}

}  // namespace shockmix
