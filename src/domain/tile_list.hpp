#pragma once

#include <functional>
#include <vector>

#include "domain/buffer.hpp"
#include "shockmix/mesh/tiles.hpp"

namespace shockmix {

/// This owns the tiles of a kernel. A late tile reads ghost cells that wait for another rank.
class TileList {
 public:
  using Test = std::function<bool(const Tile&)>;

  /// Cuts each box into tiles. Memory is taken only if the list grows.
  void assign(const std::vector<Tile>& boxes, TileShape shape, const Test& is_late = {},
              const Test& is_counted_later = {});

  int size() const { return size_; }
  Tiles all() const { return {span_of(list_), 0, size_}; }
  Tiles early() const { return {span_of(list_), 0, early_}; }
  Tiles late() const { return {span_of(list_), early_, size_ - early_}; }

 private:
  Buffer<Tile> list_;
  int size_ = 0, early_ = 0;
};

}  // namespace shockmix
