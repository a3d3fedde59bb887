// A map shows a 2D flow, or a slice of a 3D one, in an area of a page.
#pragma once

#include "picture/color_scale.hpp"
#include "picture/raster.hpp"

namespace shockmix {

/// Returns the fields besides the density that a schlieren picture takes to show the waves in each material, or none.
Words wave_fields(const Case& setup);

std::array<double, 2> map_range(const Fields& fields, const Image& image, const Panel& panel);

class Map {
 public:
  /// Keep the fields and the image alive beside it.
  Map(const Fields& fields, const Image& image);

  const Viewport& view() const { return view_; }
  /// Returns the colours of the field above the line of symmetry and of any below it. Schlieren has null.
  std::vector<const ColorScale*> bars() const;
  /// Side 0 runs across the picture, and side 1 up it.
  Scale axis(int side) const;
  /// Returns a text for the time, and for a slice one for its plane.
  Words details() const;

  /// The area must have the view's pixels.
  void draw(Canvas& canvas, const Rect& area) const;

 private:
  /// A layer is a field with its colours.
  struct Layer {
    const Panel& panel;
    Raster raster;
    ColorScale colors;
  };
  struct Place : Raster::Span {
    bool is_mirrored;
    double coordinate;  ///< on the grid
  };

  Place locate(int side, int pixel) const;
  bool is_solid(const Place& column, const Place& row) const;
  void paint_row(int j, const std::vector<Place>& columns, std::uint32_t* pixel) const;
  void draw_blocks(Canvas& canvas, const Rect& area) const;

  const Fields& fields_;
  const Image& image_;
  Viewport view_;
  std::vector<Layer> layers_;
  std::vector<Raster> fractions_;  ///< whose interfaces are drawn
};

}  // namespace shockmix
