#include "picture/raster.hpp"

#include "geometry/slabs.hpp"

namespace shockmix {

Viewport::Viewport(const Grid& grid, const Image& image) {
  const int normal = image.slice_axis;
  axis = {normal == 0 ? 1 : 0, normal == 2 ? 1 : 2};
  const auto in_cells = [&](int along, double x) {
    return clamp((x - grid.lower[along]) / grid.spacing(along), 0.0, double(grid.cells[along]));
  };
  cells.first[normal] =
      min(int(in_cells(normal, image.slice_at.value_or((grid.lower[normal] + grid.upper[normal]) / 2))),
          grid.cells[normal] - 1);
  for (int side = 0; side < 2; ++side) {
    const int a = axis[side];
    wall[side] = grid.lower[a];
    low[side] = max(image.mirror[a] ? 2 * wall[side] - grid.upper[a] : wall[side],
                    image.crop ? image.crop->lower[a] : -infinity);
    high[side] = min(grid.upper[a], image.crop ? image.crop->upper[a] : infinity);
    const double nearest = max(max(low[side] - wall[side], wall[side] - high[side]), 0.0);
    const double farthest = max(high[side] - wall[side], wall[side] - low[side]);
    cells.first[a] = min(int(in_cells(a, wall[side] + nearest)), grid.cells[a] - 1);
    cells.count[a] = max(int(std::ceil(in_cells(a, wall[side] + farthest))) - cells.first[a], 1);
  }

  // A cell gets one pixel, as far as the picture then suits a page and takes little memory beside the field.
  const Pixel extent = high - low;
  const double longest = max(extent[0], extent[1]), finest = min(grid.spacing(axis[0]), grid.spacing(axis[1]));
  double per_length = clamp(1 / finest, 1000 / longest, 4000 / longest);
  if (image.width > 0) per_length = min(image.width / extent[0], 16000 / longest);
  else per_length = min(per_length, std::sqrt(3e6 / (extent[0] * extent[1])));
  for (int side = 0; side < 2; ++side) pixels[side] = max(int(std::lround(extent[side] * per_length)), 1);
}

std::vector<Raster> Raster::read(const Fields& fields, const Words& names, const Viewport& view) {
  Raster blank;
  Vec<int, 2> bin{};
  for (int side = 0; side < 2; ++side) {
    const int a = view.axis[side];
    const double spacing = fields.grid().spacing(a);
    bin[side] = int(std::ceil(max((view.high[side] - view.low[side]) / view.pixels[side] / spacing - 0.25, 1.0)));
    blank.size[side] = divide_up(view.cells.count[a], bin[side]);
    blank.origin_[side] = fields.grid().face(a, view.cells.first[a]);
    blank.pitch_[side] = bin[side] * spacing;
  }
  std::vector<Raster> rasters(names.size(), blank);
  for (Raster& raster : rasters) raster.values.resize(Index(blank.size[0]) * blank.size[1]);

  const int across = view.axis[0], up = view.axis[1];
  const auto add = [&](const CellBox& slab) {
    const std::vector<Values> columns = fields.read(names, slab);
    for (std::size_t k = 0; k < names.size(); ++k) {
      Raster& raster = rasters[k];
      if (raster.least > raster.most && std::isfinite(columns[k][0])) raster.base = columns[k][0];
      auto value = columns[k].begin();
      for (int j = slab.first[up] - view.cells.first[up], rows = 0; rows < slab.count[up]; ++j, ++rows) {
        const int row = j / bin[1], height = min(bin[1], view.cells.count[up] - row * bin[1]);
        for (int i = slab.first[across] - view.cells.first[across], n = 0; n < slab.count[across]; ++i, ++n, ++value) {
          const int column = i / bin[0], width = min(bin[0], view.cells.count[across] - column * bin[0]);
          raster.values[Index(row) * raster.size[0] + column] +=
              float((*value - raster.base) / (double(width) * height));
          raster.least = min(*value, raster.least);
          raster.most = max(*value, raster.most);
        }
      }
    }
  };
  for_each_slab(view.cells, add, 1 << 17);
  return rasters;
}

Raster::Span Raster::span(int side, double x) const {
  const double place = clamp((x - origin_[side]) / pitch_[side] - 0.5, 0.0, size[side] - 1.0);
  const auto first = int(place);
  return {first, min(first + 1, size[side] - 1), place - first};
}

std::vector<Pixel> Raster::contour(double level) const {
  std::vector<Pixel> ends;
  const auto value = [&](const Vec<int, 2>& bin) {
    return at(clamp(bin[0], 0, size[0] - 1), clamp(bin[1], 0, size[1] - 1));
  };
  for (int j = -1; j < size[1]; ++j) {  // One square beyond each edge takes the line right up to it.
    for (int i = -1; i < size[0]; ++i) {
      const Vec<Vec<int, 2>, 5> corners = {{{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}}};
      for (int edge = 0; edge < 4; ++edge) {
        const Vec<int, 2>&a = corners[edge], &b = corners[edge + 1];
        if ((value(a) > level) == (value(b) > level)) continue;
        const double t = (level - value(a)) / (value(b) - value(a));
        ends.push_back(make_vec<2>([&](int side) { return coordinate(side, a[side] + t * (b[side] - a[side])); }));
      }
    }
  }
  return ends;
}

}  // namespace shockmix
