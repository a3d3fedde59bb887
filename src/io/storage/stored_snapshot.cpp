#include "io/storage/stored_snapshot.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "geometry/interpolation.hpp"
#include "io/storage/format.hpp"

namespace shockmix {

StoredSnapshot::StoredSnapshot(const Path& path) : file_(open_snapshot(path)) {
  h5::Extent shape = holds("density") ? file_.dataset("density").shape() : h5::Extent();
  for (int axis = 0; axis < 3 && file_.has(axis_names[axis]); ++axis) {
    centers_[axis] = file_.dataset(axis_names[axis]).read();
    if (!holds("density")) shape.insert(shape.begin(), Index(centers_[axis].size()));
  }
  if (shape.empty() || shape.size() > 3) throw std::runtime_error("it has no dataset density of 1 to 3 dimensions");
  dim_ = int(shape.size());
  for (int axis = 0; axis < dim_; ++axis) {
    const Values& x = centers_[axis];
    const Index count = shape[dim_ - 1 - axis];
    const bool rising = std::adjacent_find(x.begin(), x.end(), [](double a, double b) { return !(a < b); }) == x.end();
    if (count < 1 || count > INT32_MAX || (!x.empty() && (Index(x.size()) != count || !rising))) {
      throw std::runtime_error(
          fmt::format("its {} must be {} rising cell centres, for fields shaped [{}] in the order z, y, x",
                      axis_names[axis], count, fmt::join(shape, ", ")));
    }
    cells_[axis] = int(count);
  }
}

FramePlace StoredSnapshot::frame() const {
  FramePlace place;
  for (int axis = 0; axis < dim_ && file_.has_attribute("frame_offset_x"); ++axis) {
    place.offset[axis] = file_.number(std::string("frame_offset_") + axis_names[axis]);
    place.velocity[axis] = file_.number(std::string("frame_velocity_") + axis_names[axis]);
  }
  return place;
}

Values StoredSnapshot::read(const std::string& field, const CellBox& box) const {
  if (!holds(field))
    throw std::runtime_error(
        fmt::format("it has no dataset {}; a case chooses what is stored with output.fields", dataset_name(field)));
  const h5::Dataset dataset = file_.dataset(dataset_name(field));
  if (dataset.shape() != file_order(cells_, dim_))
    throw std::runtime_error(fmt::format("its dataset {} has another shape than the rest", field));
  return dataset.read(file_order(box.first, dim_), file_order(box.count, dim_));
}

Point StoredSnapshot::place(const Point& x, const Grid& grid) const {
  Point place{};
  for (int axis = 0; axis < dim_; ++axis) {
    const Values& centers = centers_[axis];
    if (centers.size() < 2) {
      place[axis] = (x[axis] - grid.lower[axis]) / (grid.upper[axis] - grid.lower[axis]) * cells_[axis] - 0.5;
      continue;
    }
    const auto above = std::upper_bound(centers.begin() + 1, centers.end() - 1, x[axis]);
    place[axis] = double(above - centers.begin()) - (*above - x[axis]) / (*above - *(above - 1));
    if (place[axis] < -0.61 || place[axis] > cells_[axis] - 0.39) {
      throw std::runtime_error(fmt::format("its cell centres reach only from {} = {:.7g} to {:.7g}", axis_names[axis],
                                           centers.front(), centers.back()));
    }
  }
  return place;
}

double StoredSnapshot::interpolate(const std::string& field, const Point& place) const {
  const int edge = dim_ == 1 ? 4096 : dim_ == 2 ? 64 : 16;
  double value = 0;
  for (const WeightedCell& near : cells_round(place, cells_)) {
    CellBox block;
    for (int axis = 0; axis < dim_; ++axis) {
      block.first[axis] = near.cell[axis] / edge * edge;
      block.count[axis] = min(edge, cells_[axis] - block.first[axis]);
    }
    if (blocks_.size() > 1000) blocks_.clear();
    Values& kept = blocks_[{field, CellBox{{}, cells_}.position(block.first)}];
    if (kept.empty()) kept = read(field, block);
    value += near.weight * kept[block.position(near.cell)];
  }
  return value;
}

}  // namespace shockmix
