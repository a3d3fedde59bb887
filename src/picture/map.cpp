#include <fmt/format.h>

#include "geometry/obstacles.hpp"
#include "picture/colors.hpp"
#include "picture/picture.hpp"
#include "picture/raster.hpp"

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
    const double typical =
        fields.read({panel.field == "schlieren" ? "density" : "pressure"}, first_fluid_cell(fields))[0][0];
    return {0, max(raster.most, 1e-3 * std::abs(typical) / grid.spacing(0) + 1e-300)};
  }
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

/// A layer is a field with its colours.
class PanelLayer {
 public:
  PanelLayer(const Fields& fields, const Image& image, const Panel& panel, const Raster& raster, const Viewport& view)
      : panel_(panel),
        raster_(raster),
        view_(view),
        grid_(fields.grid()),
        obstacles_(fields.setup().problem.obstacles.get()),
        contrast_(image.contrast > 0 ? image.contrast : usual_contrast(grid_)) {
    const auto range = range_of(fields, image, panel, raster);
    scale_ = scale_between(label_for(panel.field, fields.setup().output.si_units), range[0], range[1]);
    const Colors usual = is_schlieren(panel)     ? Colors::gray
                         : range[0] == -range[1] ? Colors::coolwarm
                                                 : Colors::viridis;
    colors_ = color_table(panel.colors == Colors::automatic ? usual : panel.colors);
    for (int i = 0; i < view.pixels[0]; ++i) columns_.push_back(locate(0, i));
  }

  bool has_bar() const { return !is_schlieren(panel_); }

  void paint_row(int j, std::uint32_t* pixel) const {
    const Place row = locate(1, j);
    for (const Place& column : columns_) {
      if (obstacles_ && is_solid(column, row)) {
        *pixel++ = solid_color;
        continue;
      }
      const auto along = [&](int bin) {
        return raster_.at(column.first, bin) +
               column.weight * (raster_.at(column.second, bin) - raster_.at(column.first, bin));
      };
      const double position = scale_.position(row.sign * column.sign *
                                              (along(row.first) + row.weight * (along(row.second) - along(row.first))));
      *pixel++ = color(has_bar() ? position : position > 1e-6 ? std::exp(-contrast_ * position) : 1);
    }
  }

  void draw_bar(Canvas& canvas, const Rect& area) const {
    std::vector<std::uint32_t> pixels;
    for (int j = 0; j < int(area.height); ++j)
      pixels.insert(pixels.end(), std::size_t(area.width), color(1 - (j + 0.5) / area.height));
    canvas.image(area, pixels);
    draw_frame(canvas, area);
    draw_scale(canvas, area, scale_, Side::right);
  }

 private:
  struct Place : Raster::Span {
    double sign, coordinate;
  };
  static constexpr std::uint32_t solid_color = 0x9aa3ad;

  /// The outline of a body is that of its shape, which is finer than the bins.
  bool is_solid(const Place& column, const Place& row) const {
    int corners = 0;
    for (const int j : {row.first, row.second}) {
      for (const int i : {column.first, column.second}) corners += raster_.is_solid(i, j) ? 1 : 0;
    }
    if (corners == 0 || corners == 4) return corners == 4;
    Point x = filled<3>(view_.plane);
    x[view_.axis[0]] = column.coordinate;
    x[view_.axis[1]] = row.coordinate;
    return obstacles_->holder(x) != nullptr;
  }

  Place locate(int side, int pixel) const {
    const double offset = view_.at_pixel(side, pixel) - view_.wall[side];
    return {raster_.span(side, view_.wall[side] + std::abs(offset)),
            offset < 0 && is_odd(panel_, grid_, view_.axis[side]) ? -1.0 : 1.0, view_.wall[side] + std::abs(offset)};
  }

  std::uint32_t color(double position) const {
    return colors_[std::size_t(clamp(position, 0.0, 1.0) * (double(colors_.size()) - 1e-9))];
  }

  const Panel& panel_;
  const Raster& raster_;
  const Viewport& view_;
  const Grid& grid_;
  const Obstacles* obstacles_;
  double contrast_;
  Scale scale_;
  std::vector<std::uint32_t> colors_;
  std::vector<Place> columns_;
};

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

void draw_interface(Canvas& canvas, const Rect& area, const Viewport& view, const Raster& fraction, bool on_schlieren) {
  const std::vector<Pixel> path = page_path(fraction.contour(0.5), area, view);
  canvas.within(area, [&] {
    if (!on_schlieren) canvas.line(path, white, canvas.em() / 3.5);
    canvas.line(path, on_schlieren ? Rgb{0.9, 0.25, 0.1} : black, canvas.em() / 8);
  });
}

/// Draws the blocks' outlines one pixel wide, from grey on the base grid to blue on the finest level.
void draw_blocks(Canvas& canvas, const Rect& area, const Viewport& view, const Fields& fields, const Image& image) {
  const Grid finest = fields.setup().finest_grid().moved(fields.frame().offset);
  const int normal = image.slice_axis, levels = fields.setup().problem.refine.levels;
  const double plane = finest.center(normal, finest.cell_at(normal, view.plane));
  std::vector<std::vector<Pixel>> ends(levels + 1);
  for (const auto& [level, box] : fields.outlines()) {
    if (finest.dim == 3 && !(box.lower[normal] < plane && plane < box.upper[normal])) continue;
    const double left = box.lower[view.axis[0]], right = box.upper[view.axis[0]];
    const double bottom = box.lower[view.axis[1]], top = box.upper[view.axis[1]];
    const Pixel a{left, bottom}, b{right, bottom}, c{right, top}, d{left, top};
    ends[level].insert(ends[level].end(), {a, b, b, c, c, d, d, a});
  }
  const Rgb coarse{0.7, 0.7, 0.7}, fine{0.2, 0.6, 1};
  for (int level = 0; level <= levels; ++level) {
    std::vector<Pixel> path = page_path(ends[level], area, view);
    for (Pixel& point : path) point = {std::floor(point[0] + 1e-6) + 0.5, std::floor(point[1] + 1e-6) + 0.5};
    canvas.within(area, [&] { canvas.line(path, fma(double(level) / levels, fine - coarse, coarse), 1); });
  }
}

std::string title(const Fields& fields, const Image& image, const Viewport& view) {
  std::string text = fields.setup().name + ",  " + time_text(fields);
  if (fields.grid().dim < 3) return text;
  const double at = image.slice_at ? *image.slice_at + fields.frame().offset[image.slice_axis] : view.plane;
  return fmt::format("{},  {} = {}", text, axis_names[image.slice_axis],
                     with_unit(at, fields.setup().output.si_units ? "m" : ""));
}

}  // namespace

std::array<double, 2> map_range(const Fields& fields, const Image& image, const Panel& panel) {
  return range_of(fields, image, panel, Raster::read(fields, {panel.field}, Viewport(fields, image))[0]);
}

void draw_map(const Path& path, const Fields& fields, const Image& image) {
  const Case& setup = fields.setup();
  const Viewport view(fields, image);
  const Words names = fields_drawn(setup, image);
  const std::size_t panels = image.below ? 2 : 1;
  const std::vector<Raster> rasters = Raster::read(fields, names, view);
  std::vector<PanelLayer> layers = {{fields, image, image.panel, rasters[0], view}};
  if (image.below) layers.emplace_back(fields, image, *image.below, rasters[1], view);

  // Bars stand beside their half of the picture, or one after the other where that would leave them too short.
  const double em = std::round(clamp(max(view.pixels[0], view.pixels[1]) / 75.0, 18.0, 80.0)), bar_pitch = 8 * em;
  const bool stacked = panels == 2 && view.pixels[1] >= 20 * em;
  const double bars = (layers[0].has_bar() ? 1 : 0) + (panels == 2 && layers[1].has_bar() ? 1 : 0);
  const double tall = max(double(view.pixels[1]), bars > 0 ? 10 * em : 3 * em), top = std::round(2.6 * em);
  const Rect area{6 * em, top + std::round((tall - view.pixels[1]) / 2), double(view.pixels[0]),
                  double(view.pixels[1])};
  const std::string heading = title(fields, image, view);
  const double right = max(area.right() + 2 * em + (stacked ? min(bars, 1.0) : bars) * bar_pitch - (bars > 0 ? em : 0),
                           area.left + Canvas(1, 1, em).text_width(heading) + em);
  Canvas canvas(2 * int(right / 2), 2 * int((top + tall + 3.8 * em) / 2), em);  // A movie needs even sizes.

  std::vector<std::uint32_t> pixels(area.width);
  for (int j = 0; j < view.pixels[1]; ++j) {
    (view.at_pixel(1, j) < view.wall[1] ? layers.back() : layers.front()).paint_row(j, pixels.data());
    canvas.image({area.left, area.bottom() - 1 - j, area.width, 1}, pixels);
  }
  if (image.blocks && setup.is_refined()) draw_blocks(canvas, area, view, fields, image);
  for (std::size_t k = panels; k < rasters.size(); ++k) draw_interface(canvas, area, view, rasters[k], bars == 0);

  Rect bar{area.right() + em, top, em, stacked ? std::round(tall / 2 - 0.7 * em) : tall};
  for (const PanelLayer& layer : layers) {
    if (layer.has_bar()) layer.draw_bar(canvas, bar);
    if (stacked) bar.top = top + tall - bar.height;
    else if (layer.has_bar()) bar.left += bar_pitch;
  }
  draw_frame(canvas, area);
  for (int side = 0; side < 2; ++side) {
    const Scale scale{label_for(axis_names[view.axis[side]], setup.output.si_units), view.low[side], view.high[side]};
    draw_scale(canvas, area, scale, side == 0 ? Side::bottom : Side::left);
  }
  canvas.text(heading, {area.left, top - 0.9 * em}, {0, 1});
  canvas.save_png(path);
}

}  // namespace shockmix
