#include "picture/color_scale.hpp"

#include <algorithm>

namespace shockmix {

ColorScale::ColorScale(const Label& label, const std::array<double, 2>& range, Colors colors, bool logarithmic)
    : scale_(scale_between(label, range[0], range[1])),
      colors_(colors != Colors::automatic ? colors
              : range[0] == -range[1]     ? Colors::coolwarm
                                          : Colors::viridis),
      table_(color_table(colors_)) {
  if (logarithmic) scale_ = scale_.low > 0 ? Scale{label, scale_.low, scale_.high, true} : Scale{label, 1, 10, true};
}

void ColorScale::draw_bar(Canvas& canvas, const Rect& area) const {
  canvas.image(area, [&](int row, std::uint32_t* pixels) {
    std::fill_n(pixels, int(area.width), at((row + 0.5) / area.height));
  });
  draw_frame(canvas, area);
  draw_scale(canvas, area, scale_, Side::right);
}

}  // namespace shockmix
