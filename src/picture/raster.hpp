// These types hold the part of a flow that a map shows, at no more than the picture's resolution.
#pragma once

#include "io/output/fields.hpp"
#include "picture/canvas.hpp"

namespace shockmix {

/// A viewport gives the plane, the window and the pixels of a map. Index 0 runs across the picture and index 1 up it.
struct Viewport {
  Vec<int, 2> axis{}, pixels{};
  Pixel low{}, high{};  ///< the window, which may reach into mirror images
  Pixel wall{};         ///< the coordinate about which the flow is mirrored
  CellBox cells;        ///< the cells that show

  Viewport(const Grid& grid, const Image& image);

  /// Returns the coordinate at the centre of a column or row of pixels, counted from the left or the bottom.
  double at_pixel(int side, int pixel) const {
    return low[side] + (pixel + 0.5) * (high[side] - low[side]) / pixels[side];
  }
};

/// A raster holds a field's means over equal bins of the cells in view.
class Raster {
 public:
  /// Reads a raster for each name, in one pass over the cells.
  static std::vector<Raster> read(const Fields& fields, const Words& names, const Viewport& view);

  Vec<int, 2> size{};
  std::vector<float> values;  ///< less `base`, so that a nearly uniform field keeps its digits
  double base = 0;
  double least = infinity, most = -infinity;  ///< over the cells

  double at(int i, int j) const { return base + values[Index(j) * size[0] + i]; }
  double coordinate(int side, double bin) const { return origin_[side] + (bin + 0.5) * pitch_[side]; }

  /// A span gives the two bins round a coordinate, and the weight of the second.
  struct Span {
    int first, second;
    double weight;
  };
  Span span(int side, double x) const;

  /// Returns the line on which the field has a level, as pairs of points.
  std::vector<Pixel> contour(double level) const;

 private:
  Pixel origin_{}, pitch_{};
};

}  // namespace shockmix
