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
  double plane = 0;     ///< the coordinate of their centres along the third axis

  /// An image's crop and slice move with the grid. Without a crop, a stretched grid shows its core.
  Viewport(const Fields& fields, const Image& image);

  /// Returns the coordinate at the centre of a column or row of pixels, counted from the left or the bottom.
  double at_pixel(int side, int pixel) const {
    return low[side] + (pixel + 0.5) * (high[side] - low[side]) / pixels[side];
  }
};

/// A raster holds a field's means over bins of the cells in view, each about a pixel wide or else one cell.
class Raster {
 public:
  /// Reads a raster for each name, in one pass over the cells. Those that are `logarithmic` hold the logarithm.
  static std::vector<Raster> read(const Fields& fields, const Words& names, const Viewport& view,
                                  const std::vector<bool>& logarithmic = {});

  Vec<int, 2> size{};
  std::vector<float> values;  ///< less `base`, so that a nearly uniform field keeps its digits
  double base = 0;
  double least = infinity, most = -infinity;  ///< over the cells, or those that have a logarithm

  double at(int i, int j) const { return base + values[Index(j) * size[0] + i]; }
  /// Says whether a bin lies within an obstacle. If fluid is near, it has a value from that.
  bool is_solid(int i, int j) const { return !solid_.empty() && solid_[Index(j) * size[0] + i]; }
  double coordinate(int side, double bin) const;

  /// A span gives the two bins round a coordinate, and the weight of the second.
  struct Span {
    int first, second;
    double weight;
  };
  Span span(int side, double x) const;

  /// Returns the line on which the field has a level, as pairs of points.
  std::vector<Pixel> contour(double level) const;

 private:
  /// Turns sums over so many cells of each bin into means.
  void take_means(const std::vector<int>& counts);

  Vec<std::vector<double>, 2> centers_;  ///< of the bins, and of one more beyond either end
  std::vector<bool> solid_;
};

}  // namespace shockmix
