#include "initial/stored/stored_axis.hpp"

#include <algorithm>

#include "shockmix/mesh/metric.hpp"

namespace shockmix {

StoredAxis::StoredAxis(double lower, double upper, int cells, Geometry geometry)
    : lower_(lower), upper_(upper), cells_(cells), geometry_(geometry) {}

StoredAxis::StoredAxis(double lower, double upper, Values places, Geometry geometry)
    : lower_(lower), upper_(upper), cells_(int(places.size())), places_(std::move(places)), geometry_(geometry) {}

StoredAxis::StoredAxis(Values faces, Geometry geometry)
    : lower_(faces.front()),
      upper_(faces.back()),
      cells_(int(faces.size()) - 1),
      faces_(std::move(faces)),
      geometry_(geometry) {}

double StoredAxis::face(int i) const {
  if (!faces_.empty()) return faces_[i];
  if (i == 0 || i == cells_) return i == 0 ? lower_ : upper_;
  return places_.empty() ? lower_ + i * ((upper_ - lower_) / cells_) : (places_[i - 1] + places_[i]) / 2;
}

int StoredAxis::cell_at(double x) const {
  if (!faces_.empty()) return int(std::upper_bound(faces_.begin() + 1, faces_.end() - 1, x) - faces_.begin()) - 1;
  if (places_.empty()) return int(clamp((x - lower_) / (upper_ - lower_) * cells_, 0.0, cells_ - 1.0));
  const auto above = int(std::upper_bound(places_.begin() + 1, places_.end() - 1, x) - places_.begin());
  return x < face(above) ? above - 1 : above;
}

/// With the weight r^n, the centroid of an interval of the width h about r lies at
///
///     r + n h^2/(12 r) for n = 1,    r + n r h^2/(12 r^2 + h^2) for n = 2.
double StoredAxis::centroid(double from, double to) const {
  const double r = (from + to) / 2, h2 = square(to - from);
  if (geometry_ == Geometry::cartesian || h2 == 0) return r;
  return r + (geometry_ == Geometry::axisymmetric ? h2 / (12 * r) : 2 * r * h2 / (12 * r * r + h2));
}

void StoredAxis::find_parts(double from, double to, std::vector<Part>& parts) const {
  parts.clear();
  if (from == to) return parts.push_back({cell_at(from), 1, from - place(cell_at(from))});
  for (int i = cell_at(from); i < cells_ && face(i) < to; ++i) {
    // Faces that differ only by round-off are the same face.
    const double low = face(i), high = face(i + 1), slack = 1e-9 * min(high - low, to - from);
    const double first = from < low + slack ? low : from, last = to > high - slack ? high : to;
    if (!(last - first > slack)) continue;
    const bool whole = first == low && last == high;
    parts.push_back({i, (last - first) * mean_area(geometry_, (first + last) / 2, last - first),
                     whole && places_.empty() ? 0 : centroid(first, last) - place(i)});
  }
}

}  // namespace shockmix
