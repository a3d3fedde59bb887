// Copying boxes of cells needs no model.
#pragma once

#include <vector>

#include "domain/buffer.hpp"
#include "shockmix/mesh/box_view.hpp"
#include "shockmix/mesh/field.hpp"

namespace shockmix {

struct BoxCopy {
  enum class Source { same, finer, coarser };

  BoxView from, to;
  Int3 count;  ///< in the target's cells
  Source source = Source::same;
  Vec<bool, 3> reversed{};  ///< the components of the momentum that change their sign
  Rings rings{};            ///< for the mean of a finer source
  Int3 phase{};             ///< for a coarser source: which child of its first cell the first target is
};

/// Returns where a tile lies in a field.
inline BoxView view_of(const Layout& layout, const Tile& tile) {
  return {false, layout.offset(tile.block, tile.cells.first), layout.variable_stride, layout.stride};
}
/// Returns a box of cells that lie in the buffer, one variable after the other.
inline BoxView packed(Index first, const Int3& count) {
  return {true, first, CellBox{{}, count}.size(), {1, count[0], Index(count[0]) * count[1]}};
}

/// A team takes each piece, so they should be small. `momentum` is the state's first component of that.
template <class Real> void copy_boxes(const Span<BoxCopy>& pieces, const Field<Real>& from, const Field<Real>& to,
                                      const Buffer<Real>& buffer, int momentum);

/// Appends a piece of one level in small parts.
void add_in_parts(const BoxCopy& piece, std::vector<BoxCopy>& list);

/// Returns the stored numbers of each cell in a tile, cell after cell. A cell has those of each field in turn.
template <class Real> std::vector<double> read_numbers(const std::vector<Field<Real>>& fields, const Tile& tile);
template <class Real>
void write_numbers(const std::vector<Field<Real>>& fields, const Tile& tile, const std::vector<double>& values);

}  // namespace shockmix
