#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "geometry/slabs.hpp"

namespace shockmix {

/// Gives the same number of values for each cell of a box, x running fastest.
template <class T> using BoxReader = std::function<std::vector<T>(const CellBox&)>;

/// Returns a reader that keeps the values of all the cells. Any thread may call it.
template <class T> BoxReader<T> reader_of(const CellBox& all, int per_cell, std::vector<T> kept) {
  const auto copy = std::make_shared<const std::vector<T>>(std::move(kept));
  return [=](const CellBox& box) {
    std::vector<T> values;
    values.reserve(box.size() * per_cell);
    for (Index n = 0; n < box.size(); n += box.count[0]) {
      const auto row = copy->begin() + all.position(box.cell(n)) * per_cell;
      values.insert(values.end(), row, row + Index(box.count[0]) * per_cell);
    }
    return values;
  };
}

/// Reads all the cells now, and returns a reader of that copy.
template <class T> BoxReader<T> host_copy(const CellBox& all, int per_cell, const BoxReader<T>& read) {
  std::vector<T> copy;
  copy.reserve(all.size() * per_cell);
  for_each_slab(all, [&](const CellBox& slab) {
    const std::vector<T> values = read(slab);
    copy.insert(copy.end(), values.begin(), values.end());
  });
  return reader_of(all, per_cell, std::move(copy));
}

}  // namespace shockmix
