// The limits of a case lie well above real use. docs/case-file.md states them.
#pragma once

#include <cstddef>

namespace shockmix::limits {

inline constexpr std::size_t file_bytes = 16 << 20, nesting = 32, keys_in_object = 1000;
inline constexpr std::size_t formula_length = 4000, name_bytes = 64, polygon_corners = 1000;
inline constexpr std::size_t regions = 100'000, snapshots = 100'000, images = 100, expectations = 10'000;
inline constexpr std::size_t table_rows = 100'000, patches = 1000, pictures_in_panel = 24;
inline constexpr std::size_t shocks = 1000;  ///< painting one recurses into those that lie ahead of it
inline constexpr int cells_along_axis = 1 << 30;
inline constexpr double cells = 1e15;
inline constexpr int levels = 10, steps_between_regrids = 1000;
inline constexpr int cells_to_refine = 4, block_cells = 2 * cells_to_refine;  ///< the fewest along an axis

}  // namespace shockmix::limits
