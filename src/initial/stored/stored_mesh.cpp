#include "initial/stored/stored_mesh.hpp"

#include <algorithm>

#include "geometry/slabs.hpp"
#include "io/storage/format.hpp"

namespace shockmix {
namespace {

std::vector<Patch> read_blocks(const h5::File& file, int dim, Geometry geometry) {
  const Values start = file.dataset("blocks/start").read(), cells = file.dataset("blocks/cells").read(),
               lower = file.dataset("blocks/lower").read(), upper = file.dataset("blocks/upper").read();
  const auto require = [](bool fits) {
    if (!fits) throw std::runtime_error("the parts of its group blocks do not fit together");
  };
  require(!start.empty() && cells.size() == start.size() * dim && lower.size() == cells.size() &&
          upper.size() == cells.size());
  std::vector<Patch> blocks;
  for (std::size_t block = 0; block < start.size(); ++block) {
    require(start[block] >= 0 && start[block] < 1e18);
    Patch& patch = blocks.emplace_back(Patch{filled<3>(StoredAxis()), Index(start[block])});
    for (int axis = 0; axis < dim; ++axis) {
      const std::size_t n = block * dim + axis;
      require(cells[n] >= 1 && cells[n] <= 1 << 20 && is_positive(upper[n] - lower[n]));
      patch.axes[axis] =
          StoredAxis(lower[n], upper[n], int(cells[n]), axis == dim - 1 ? geometry : Geometry::cartesian);
    }
  }
  return blocks;
}

/// Returns the cells of the root that were resampled from one block alone.
CellBox cells_inside(const Patch& root, const Patch& block, int dim) {
  CellBox inside;
  for (int axis = 0; axis < dim; ++axis) {
    const StoredAxis& own = block.axes[axis];
    inside.first[axis] = root.axes[axis].cell_at(own.face(1)) + 1;
    inside.count[axis] = max(root.axes[axis].cell_at(own.face(own.cells() - 1)) - inside.first[axis], 0);
  }
  return inside;
}

/// Resampling stays within the range of the values that it starts from, and an edit seldom does.
bool root_is_edited(const h5::File& file, const DatasetNames& names, const Patch& root,
                    const std::vector<Patch>& blocks) {
  for (const Column& column : names.fields()) {
    if (!file.has("blocks/" + column.dataset)) return true;
    for (const Patch& block : blocks) {
      const CellBox inside = cells_inside(root, block, names.dim());
      if (inside.size() == 0) continue;
      const Values own = read_column(file, column, names.dim(), block, block.cells());
      if (names.solid && std::any_of(own.begin(), own.end(), [](double value) { return std::isnan(value); })) continue;
      const auto range = std::minmax_element(own.begin(), own.end());
      const double slack = 1e-6 * max(std::abs(*range.first), std::abs(*range.second)) + 1e-30;
      bool within = true;
      for_each_slab(inside, [&](const CellBox& slab) {
        for (const double value : read_column(file, column, names.dim(), root, slab))
          within = within && value >= *range.first - slack && value <= *range.second + slack;
      });
      if (!within) return true;
    }
  }
  return false;
}

}  // namespace

Values read_column(const h5::File& file, const Column& column, int dim, const Patch& patch, const CellBox& box) {
  const h5::Dataset dataset = file.dataset((patch.start < 0 ? "" : "blocks/") + column.dataset);
  h5::Extent first = file_order(box.first, dim), count = file_order(box.count, dim);
  if (column.component >= 0) {
    first.insert(column.leads ? first.begin() : first.end(), column.component);
    count.insert(column.leads ? count.begin() : count.end(), 1);
  }
  try {
    return patch.start < 0 ? dataset.read(first, count) : dataset.read({patch.start}, {box.size()});
  } catch (const std::runtime_error& error) {
    throw std::runtime_error("its dataset " + column.dataset + " cannot be read as real numbers: " + error.what());
  }
}

StoredMesh::StoredMesh(const h5::File& file, const DatasetNames& names, const StoredAxes& root, Geometry geometry,
                       Words& warnings)
    : dim_(names.dim()), patches_{{root}} {
  if (file.has_attribute("format_version") && file.has("blocks")) {
    std::vector<Patch> blocks = read_blocks(file, dim_, geometry);
    if (!root_is_edited(file, names, patches_[0], blocks)) patches_ = std::move(blocks);
    else warnings.emplace_back("has been edited at its root, so those resampled arrays are read and not its blocks");
  }
  hulls_.resize(4 * patches_.size());
  find_hull(1, 0, int(patches_.size()));
}

Bounds StoredMesh::find_hull(std::size_t node, int first, int end) {
  if (end - first == 1) {
    const StoredAxes& axes = patches_[first].axes;
    return hulls_[node] = {make_vec<3>([&](int axis) { return axes[axis].lower(); }),
                           make_vec<3>([&](int axis) { return axes[axis].upper(); })};
  }
  const Bounds low = find_hull(2 * node, first, (first + end) / 2),
               high = find_hull(2 * node + 1, (first + end) / 2, end);
  return hulls_[node] = {make_vec<3>([&](int axis) { return min(low.lower[axis], high.lower[axis]); }),
                         make_vec<3>([&](int axis) { return max(low.upper[axis], high.upper[axis]); })};
}

void StoredMesh::descend(std::size_t node, int first, int end, const Bounds& box,
                         const std::function<void(int)>& visit) const {
  for (int axis = 0; axis < dim_; ++axis) {
    if (box.upper[axis] < hulls_[node].lower[axis] || box.lower[axis] > hulls_[node].upper[axis]) return;
  }
  if (end - first == 1) return visit(first);
  descend(2 * node, first, (first + end) / 2, box, visit);
  descend(2 * node + 1, (first + end) / 2, end, box, visit);
}

double StoredMesh::resolution() const {
  double finest = infinity;
  for (const Patch& patch : patches_) {
    double widest = 0;
    for (int axis = 0; axis < dim_; ++axis)
      widest = max(widest, (patch.axes[axis].upper() - patch.axes[axis].lower()) / patch.axes[axis].cells());
    finest = min(finest, widest);
  }
  return finest;
}

}  // namespace shockmix
