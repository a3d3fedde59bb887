#include "geometry/cell_set.hpp"

#include <algorithm>
#include <tuple>

namespace shockmix {
namespace {

bool comes_before(const Int3& a, const Int3& b) { return std::tie(a[2], a[1], a[0]) < std::tie(b[2], b[1], b[0]); }
bool share_a_row(const Int3& a, const Int3& b) { return a[1] == b[1] && a[2] == b[2]; }
int end_of(const CellBox& run) { return run.first[0] + run.count[0]; }

/// Calls f with the first cell of each row of a box.
template <class F> void for_each_row(CellBox box, const F& f) {
  box.count[0] = min(box.count[0], 1);
  for_each_cell(box, f);
}

}  // namespace

CellSet::CellSet(const std::vector<CellBox>& boxes) {
  std::vector<CellBox> rows;
  for (const CellBox& box : boxes)
    for_each_row(box, [&](const Int3& first) { rows.push_back({first, {box.count[0], 1, 1}}); });
  std::sort(rows.begin(), rows.end(),
            [](const CellBox& a, const CellBox& b) { return comes_before(a.first, b.first); });
  Int3 low = filled<3>(INT32_MAX), high = filled<3>(INT32_MIN);
  for (const CellBox& row : rows) {
    if (!runs_.empty() && share_a_row(runs_.back().first, row.first) && row.first[0] <= end_of(runs_.back()))
      runs_.back().count[0] = max(end_of(runs_.back()), end_of(row)) - runs_.back().first[0];
    else runs_.push_back(row);
    low = make_vec<3>([&](int axis) { return min(low[axis], row.first[axis]); });
    high = make_vec<3>([&](int axis) { return max(high[axis], row.first[axis] + row.count[axis]); });
  }
  if (!runs_.empty()) hull_ = {low, high - low};
}

std::vector<CellBox>::const_iterator CellSet::first_after(const Int3& cell) const {
  return std::upper_bound(runs_.begin(), runs_.end(), cell, [](const Int3& wanted, const CellBox& run) {
    return comes_before(wanted, {end_of(run), run.first[1], run.first[2]});
  });
}

bool CellSet::meets(const CellBox& box) const {
  const CellBox near = box.intersection(hull_);
  bool found = false;
  for_each_row(near, [&](const Int3& first) {
    if (found) return;
    const auto run = first_after(first);
    found = run != runs_.end() && share_a_row(run->first, first) && run->first[0] < end_of(near);
  });
  return found;
}

std::vector<CellBox> CellSet::outside(const CellBox& box) const {
  if (box.intersection(hull_).size() == 0) return {box};
  std::vector<CellBox> gaps;
  for_each_row(box, [&](Int3 first) {
    for (auto run = first_after(first);
         run != runs_.end() && share_a_row(run->first, first) && run->first[0] < end_of(box); ++run) {
      if (run->first[0] > first[0]) gaps.push_back({first, {run->first[0] - first[0], 1, 1}});
      first[0] = end_of(*run);
    }
    const bool follows_whole_row = first[1] > box.first[1] && !gaps.empty() && gaps.back().count[0] == box.count[0] &&
                                   gaps.back().first[2] == first[2] &&
                                   gaps.back().first[1] + gaps.back().count[1] == first[1];
    if (first[0] == box.first[0] && follows_whole_row) ++gaps.back().count[1];
    else if (first[0] < end_of(box)) gaps.push_back({first, {end_of(box) - first[0], 1, 1}});
  });
  return gaps;
}

}  // namespace shockmix
