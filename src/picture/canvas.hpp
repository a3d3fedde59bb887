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
  Canvas(int width, int height, double font_size);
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
  /// Copies 0xRRGGBB pixels, top row first, into a rectangle of whole pixels.
  void image(const Rect& area, const std::vector<std::uint32_t>& pixels);
  /// Runs `draw` with everything outside the area masked.
  void within(const Rect& area, const std::function<void()>& draw);

  void save_png(const Path& path) const;

 private:
  struct Page;
  std::unique_ptr<Page> page_;
  double em_;
};

}  // namespace shockmix
