#include "picture/colors.hpp"

namespace shockmix {
namespace {

/// Returns equally spaced colours of a map. Viridis and inferno are van der Walt and Smith's (CC0), and cool-warm is
/// Moreland's (2009).
std::vector<std::uint32_t> anchors(Colors colors) {
  if (colors == Colors::gray) return {0x000000, 0xffffff};
  if (colors == Colors::inferno)
    return {0x000004, 0x160b39, 0x420a68, 0x6a176e, 0x932667, 0xbc3754,
            0xdd513a, 0xf37819, 0xfca50a, 0xf6d746, 0xfcffa4};
  if (colors == Colors::coolwarm)
    return {0x3b4cc0, 0x5977e3, 0x7b9ff9, 0x9ebeff, 0xc0d4f5, 0xdddddd,
            0xf2cbb7, 0xf7ac8e, 0xee8468, 0xd65244, 0xb40426};
  return {0x440154, 0x482475, 0x414487, 0x355f8d, 0x2a788e, 0x21918c, 0x22a884, 0x44bf70, 0x7ad151, 0xbddf26, 0xfde725};
}

}  // namespace

std::vector<std::uint32_t> color_table(Colors colors) {
  const std::vector<std::uint32_t> stops = anchors(colors);
  std::vector<std::uint32_t> table(1024);
  for (std::size_t k = 0; k < table.size(); ++k) {
    const double place = double(k * (stops.size() - 1)) / double(table.size() - 1);
    const std::size_t below = min(std::size_t(place), stops.size() - 2);
    for (const unsigned shift : {0U, 8U, 16U}) {
      const double from = stops[below] >> shift & 0xffU, to = stops[below + 1] >> shift & 0xffU;
      table[k] |= std::uint32_t(std::lround(from + (place - double(below)) * (to - from))) << shift;
    }
  }
  return table;
}

}  // namespace shockmix
