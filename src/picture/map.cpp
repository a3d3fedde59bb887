#include "picture/map.hpp"

#include <algorithm>

#include "geometry/obstacles.hpp"

namespace shockmix {
namespace {

bool is_schlieren(const Panel& panel) { return starts_with(panel.field, "schlieren"); }

/// Returns whether the field changes its sign in a mirror normal to `axis`.
bool is_odd(const Panel& panel, const Grid& grid, int axis) {
  return panel.field == std::string("velocity_") + axis_names[axis] || (panel.field == "vorticity" && grid.dim == 2);
}

CellBox first_fluid_cell(const Fields& fields) {
  const Obstacles* obstacles = fields.setup().problem.obstacles.get();
  const CellBox all = fields.grid().all();
  Index n = 0;
  while (obstacles && n + 1 < all.size() && obstacles->is_solid(fields.level(), all.cell(n))) ++n;
  return {all.cell(n)};
}

std::array<double, 2> range_of(const Fields& fields, const Image& image, const Panel& panel, const Raster& raster) {
  if (panel.range) return *panel.range;
  const Grid& grid = fields.grid();
  if (is_schlieren(panel)) {
    // The floor keeps the round-off in a uniform field from being drawn as waves.
    const double typical = fields.read({sources_of(panel.field, fields.setup())[0]}, first_fluid_cell(fields))[0][0];
    return {0, max(raster.most, 1e-3 * std::abs(typical) / grid.spacing(0) + 1e-300)};
  }
  if (panel.logarithmic) return {max(std::exp(raster.least), 1e-8 * std::exp(raster.most)), std::exp(raster.most)};
  bool centered = panel.field == "vorticity" && grid.dim == 2;
  for (int axis = 0; axis < grid.dim; ++axis) centered = centered || (image.mirror[axis] && is_odd(panel, grid, axis));
  const double reach = max(-raster.least, raster.most);
  return centered ? std::array{-reach, reach} : std::array{raster.least, raster.most};
}

/// Fronts are as many cells thick on any grid, so a coarse one needs less contrast to keep them from being black bars.
double usual_contrast(const Grid& grid) {
  const Int3 cells = grid.core().count;
  return clamp(max(cells[0], max(cells[1], cells[2])) / 30.0, 12.0, 100.0);
}

/// Beside the jump between a gas and a liquid, no wave changes the density enough to show. So each material's pressure
/// gradient is measured against the steepest within that material, and shows where it is the darker.
void add_waves(const Fields& fields, const Viewport& view, double darkest, Raster& schlieren) {
  constexpr double weight = 0.3, least_share = 0.02;
  const std::vector<Raster> read = Raster::read(fields, wave_fields(fields.setup()), view);
  const Raster& gradient = read[0];
  const CellBox bins{{}, {schlieren.size[0], schlieren.size[1], 1}};
  const auto material_at = [&](const Int3& bin) {
    std::size_t material = 0;
    for (std::size_t k = 1; k < read.size(); ++k) material = read[k].at(bin[0], bin[1]) > 0.5 ? k : material;
    return material;
  };
  const double typical = std::abs(fields.read({"pressure"}, first_fluid_cell(fields))[0][0]) / fields.grid().spacing(0);
  std::vector<double> steepest(read.size(), max(least_share * gradient.most, 1e-3 * typical + 1e-300));
  for_each_cell(bins, [&](const Int3& bin) {
    double& own = steepest[material_at(bin)];
    own = max(own, gradient.at(bin[0], bin[1]));
  });
  for_each_cell(bins, [&](const Int3& bin) {
    const double wave = weight * darkest * gradient.at(bin[0], bin[1]) / steepest[material_at(bin)];
    float& value = schlieren.values[bins.position(bin)];
    value = max(value, float(wave - schlieren.base));
  });
}

/// Turns lines between pairs of the flow's points, and their mirror images, into a path on the page.
std::vector<Pixel> page_path(const std::vector<Pixel>& ends, const Rect& area, const Viewport& view) {
  std::vector<Pixel> path;
  for (const Pixel& mirror : {Pixel{1, 1}, Pixel{1, -1}, Pixel{-1, 1}, Pixel{-1, -1}}) {
    if ((mirror[0] < 0 && view.low[0] >= view.wall[0]) || (mirror[1] < 0 && view.low[1] >= view.wall[1])) continue;
    for (std::size_t k = 0; k < ends.size(); ++k) {
      const auto position = make_vec<2>([&](int side) {
        return (view.wall[side] + mirror[side] * (ends[k][side] - view.wall[side]) - view.low[side]) /
               (view.high[side] - view.low[side]);
      });
      path.push_back({area.left + position[0] * area.width, area.bottom() - position[1] * area.height});
      if (k % 2 == 1) path.push_back({not_a_number, not_a_number});
    }
  }
  return path;
}

}  // namespace

Words wave_fields(const Case& setup) {
  constexpr double least_density_ratio = 50;
  const double* densities = setup.problem.materials.typical_density.at;
  const auto [lightest, heaviest] = std::minmax_element(densities, densities + setup.problem.materials.count);
  return *heaviest > least_density_ratio * *lightest ? concat(Words{"schlieren_pressure"}, interface_fields(setup))
                                                     : Words();
}

std::array<double, 2> map_range(const Fields& fields, const Image& image, const Panel& panel) {
  return range_of(fields, image, panel,
                  Raster::read(fields, {panel.field}, Viewport(fields, image), {panel.logarithmic})[0]);
}

Map::Map(const Fields& fields, const Image& image) : fields_(fields), image_(image), view_(fields, image) {
  std::vector<const Panel*> panels = {&image.panel};
  if (image.below) panels.push_back(&*image.below);
  Words names;
  std::vector<bool> logarithmic;
  for (const Panel* panel : panels) {
    names.push_back(panel->field);
    logarithmic.push_back(panel->logarithmic);
  }
  fractions_ = Raster::read(fields, image.interface ? concat(names, interface_fields(fields.setup())) : names, view_,
                            logarithmic);
  for (const Panel* panel : panels) {
    const auto range = range_of(fields, image, *panel, fractions_.front());
    const Colors colors = is_schlieren(*panel) && panel->colors == Colors::automatic ? Colors::gray : panel->colors;
    layers_.push_back({*panel,
                       std::move(fractions_.front()),
                       {label_for(panel->field, image.style), range, colors, panel->logarithmic}});
    fractions_.erase(fractions_.begin());
    const Words waves = wave_fields(fields.setup());
    if (panel->field == "schlieren" && !waves.empty() && fields.can_read(waves))
      add_waves(fields, view_, range[1], layers_.back().raster);
  }
}

std::vector<const ColorScale*> Map::bars() const {
  std::vector<const ColorScale*> found;
  for (const Layer& layer : layers_) found.push_back(is_schlieren(layer.panel) ? nullptr : &layer.colors);
  return found;
}

Scale Map::axis(int side) const {
  return {label_for(axis_names[view_.axis[side]], image_.style), view_.low[side], view_.high[side]};
}

Words Map::details() const {
  Words texts = {equation_for("time", fields_.time(), image_.style)};
  const double at = image_.slice_at ? *image_.slice_at + fields_.frame().offset[image_.slice_axis] : view_.plane;
  if (fields_.grid().dim == 3) texts.push_back(equation_for(axis_names[image_.slice_axis], at, image_.style));
  return texts;
}

Map::Place Map::locate(int side, int pixel) const {
  const double offset = view_.at_pixel(side, pixel) - view_.wall[side],
               coordinate = view_.wall[side] + std::abs(offset);
  return {layers_[0].raster.span(side, coordinate), offset < 0, coordinate};
}

/// The outline of a body is that of its shape, which is finer than the bins.
bool Map::is_solid(const Place& column, const Place& row) const {
  int corners = 0;
  for (const int j : {row.first, row.second}) {
    for (const int i : {column.first, column.second}) corners += layers_[0].raster.is_solid(i, j) ? 1 : 0;
  }
  if (corners == 0 || corners == 4) return corners == 4;
  Point x = filled<3>(view_.plane);
  x[view_.axis[0]] = column.coordinate;
  x[view_.axis[1]] = row.coordinate;
  return fields_.setup().problem.obstacles->holder(x) != nullptr;
}

void Map::paint_row(int j, const std::vector<Place>& columns, std::uint32_t* pixel) const {
  const Place row = locate(1, j);
  const Layer& layer = row.is_mirrored ? layers_.back() : layers_.front();
  const Raster& raster = layer.raster;
  const bool has_obstacles = fields_.setup().problem.obstacles != nullptr, schlieren = is_schlieren(layer.panel);
  const double contrast = image_.contrast > 0 ? image_.contrast : usual_contrast(fields_.grid());
  const auto sign_in_mirror = [&](int side) {
    return is_odd(layer.panel, fields_.grid(), view_.axis[side]) ? -1.0 : 1.0;
  };
  const double row_sign = row.is_mirrored ? sign_in_mirror(1) : 1, mirrored_sign = row_sign * sign_in_mirror(0);
  for (const Place& column : columns) {
    const auto along = [&](int bin) {
      return raster.at(column.first, bin) +
             column.weight * (raster.at(column.second, bin) - raster.at(column.first, bin));
    };
    const double mean = along(row.first) + row.weight * (along(row.second) - along(row.first));
    const double position = layer.colors.scale().position((column.is_mirrored ? mirrored_sign : row_sign) *
                                                          (layer.panel.logarithmic ? std::exp(mean) : mean));
    *pixel++ = has_obstacles && is_solid(column, row)
                   ? solid_color
                   : layer.colors.at(!schlieren        ? position
                                     : position > 1e-6 ? std::exp(-contrast * position)
                                                       : 1);
  }
}

/// Draws the blocks' outlines one pixel wide, from grey on the base grid to blue on the finest level.
void Map::draw_blocks(Canvas& canvas, const Rect& area) const {
  const Grid finest = fields_.setup().finest_grid().moved(fields_.frame().offset);
  const int normal = image_.slice_axis, levels = fields_.setup().problem.refine.levels;
  const double plane = finest.center(normal, finest.cell_at(normal, view_.plane));
  std::vector<std::vector<Pixel>> ends(levels + 1);
  for (const auto& [level, box] : fields_.outlines()) {
    if (finest.dim == 3 && !(box.lower[normal] < plane && plane < box.upper[normal])) continue;
    const double left = box.lower[view_.axis[0]], right = box.upper[view_.axis[0]];
    const double bottom = box.lower[view_.axis[1]], top = box.upper[view_.axis[1]];
    const Pixel a{left, bottom}, b{right, bottom}, c{right, top}, d{left, top};
    ends[level].insert(ends[level].end(), {a, b, b, c, c, d, d, a});
  }
  const Rgb coarse{0.7, 0.7, 0.7}, fine{0.2, 0.6, 1};
  for (int level = 0; level <= levels; ++level) {
    std::vector<Pixel> path = page_path(ends[level], area, view_);
    for (Pixel& point : path) point = {std::floor(point[0] + 1e-6) + 0.5, std::floor(point[1] + 1e-6) + 0.5};
    canvas.within(area, [&] { canvas.line(path, fma(double(level) / levels, fine - coarse, coarse), 1); });
  }
}

void Map::draw(Canvas& canvas, const Rect& area) const {
  std::vector<Place> columns;
  for (int i = 0; i < view_.pixels[0]; ++i) columns.push_back(locate(0, i));
  canvas.image(area, [&](int row, std::uint32_t* pixels) { paint_row(row, columns, pixels); });
  if (image_.blocks && fields_.setup().is_refined()) draw_blocks(canvas, area);

  // Each half has its interface in the colour that shows on it.
  const double middle = clamp((view_.high[1] - view_.wall[1]) / (view_.high[1] - view_.low[1]), 0.0, 1.0) * area.height;
  const std::array<Rect, 2> halves = {
      {{area.left, area.top, area.width, middle}, {area.left, area.top + middle, area.width, area.height - middle}}};
  for (const Raster& fraction : fractions_) {
    const std::vector<Pixel> path = page_path(fraction.contour(0.5), area, view_);
    for (std::size_t k = 0; k < layers_.size(); ++k) {
      const Rgb color = is_schlieren(layers_[k].panel) ? Rgb{0.9, 0.25, 0.1}
                        : layers_[k].colors.is_dark()  ? white
                                                       : black;
      canvas.within(layers_.size() == 1 ? area : halves.at(k), [&] { canvas.line(path, color, canvas.em() / 16); });
    }
  }
  draw_frame(canvas, area);
}

}  // namespace shockmix
