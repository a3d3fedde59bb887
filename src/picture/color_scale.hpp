#pragma once

#include <array>

#include "picture/colors.hpp"
#include "picture/scale.hpp"

namespace shockmix {

/// A colour scale gives the values on a Scale their colours.
class ColorScale {
 public:
  /// Automatic colours are coolwarm for a range about zero, and else viridis.
  ColorScale(const Label& label, const std::array<double, 2>& range, Colors colors, bool logarithmic = false);

  const Scale& scale() const { return scale_; }
  /// Returns the colour at a position from 0 to 1.
  std::uint32_t at(double position) const {
    return table_[std::size_t(clamp(position, 0.0, 1.0) * (double(table_.size()) - 1e-9))];
  }
  /// Says whether a white line shows better on it than a black one.
  bool is_dark() const { return colors_ == Colors::viridis || colors_ == Colors::inferno; }

  void draw_bar(Canvas& canvas, const Rect& area) const;

 private:
  Scale scale_;
  Colors colors_;
  std::vector<std::uint32_t> table_;
};

/// Obstacles, and cells that have no value, have this colour.
inline constexpr std::uint32_t solid_color = 0x9aa3ad;

}  // namespace shockmix
