// A canvas is a white page to draw on, in pixels from its top left corner. It is the only user of Cairo.
#pragma once

#include <cstdint>
#include <memory>

#include "support/files.hpp"
#include "support/text.hpp"

namespace shockmix {

using Rgb = Vec<double, 3>;
using Pixel = Vec<double, 2>;
inline constexpr Rgb black = {0, 0, 0}, white = {1, 1, 1};

struct Rect {
  double left, top, width, height;

  double right() const { return left + width; }
  double bottom() const { return top + height; }
};

/// Returns a text such as "Cairo 1.16.0", or an empty one in a build that cannot draw.
std::string drawing_library();

class Canvas {
 public:
  /// The file's extension gives its format. In a PDF or an SVG the text has the size of 8 points.
  Canvas(int width, int height, double font_size, const Path& file = {});
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas();

  /// Returns the font size, by which margins and lines are scaled.
  double em() const { return em_; }

  /// `anchor` is the point of the text that lies at `at`: (0, 0) its top left corner and (1, 1) its bottom right.
  void text(const std::string& words, const Pixel& at, const Pixel& anchor, bool upward = false);
  double text_width(const std::string& words) const;
  /// Draws a line through the points. A NaN lifts the pen.
  void line(const std::vector<Pixel>& points, const Rgb& color, double width);
  void dots(const std::vector<Pixel>& points, const Rgb& color, double radius);
  /// Has `paint` write each row of a rectangle of whole pixels, as 0xRRGGBB. The rows count from the bottom.
  void image(const Rect& area, const std::function<void(int row, std::uint32_t* pixels)>& paint);
  /// Runs `draw` with everything outside the area masked.
  void within(const Rect& area, const std::function<void()>& draw);

  /// Writes the file. Nothing more can then be drawn.
  void save();

 private:
  struct Page;
  std::unique_ptr<Page> page_;
  double em_;
};

}  // namespace shockmix
