#include "io/output/blocks_group.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/slabs.hpp"
#include "io/output/snapshot.hpp"

namespace shockmix {
namespace {

std::string in_blocks(const std::string& name) { return "blocks/" + name; }

/// Returns the corners of a box's cells. A corner has the index of the cell whose low corner it is.
CellBox corners_of(CellBox cells, int dim) {
  for (int axis = 0; axis < dim; ++axis) ++cells.count[axis];
  return cells;
}

BlockMeshSize mesh_before(const BlockMap& map, int end) {
  BlockMeshSize size;
  for (int block = 0; block < end; ++block) {
    size.cells += map.cells(block).size();
    size.points += corners_of(map.cells(block), map.grid().dim).size();
  }
  return size;
}

/// Writes a dataset's rows one after the other, many at a time.
class RowWriter {
 public:
  RowWriter(const h5::File& file, const std::string& name, Index first_row)
      : dataset_(file.dataset(in_blocks(name))), count_(dataset_.shape()), first_(count_.size()) {
    first_[0] = first_row;
  }

  template <class T> void add(const T* rows, std::size_t values) {
    waiting_.insert(waiting_.end(), rows, rows + values);
    if (waiting_.size() >= 1 << 15) flush();
  }
  void add(double row) { add(&row, 1); }

  void close() {
    flush();
    dataset_.close();
  }

 private:
  void flush() {
    if (waiting_.empty()) return;
    count_[0] = Index(waiting_.size()) / (count_.size() > 1 ? count_[1] : 1);
    dataset_.write(first_, count_, waiting_);
    first_[0] += count_[0];
    waiting_.clear();
  }

  h5::Dataset dataset_;
  h5::Extent count_, first_;
  Values waiting_;
};

void fill_block_table(const h5::File& file, const BlockMap& map, const Point& offset) {
  const int dim = map.grid().dim, own = map.first_own();
  RowWriter level(file, "level", own), start(file, "start", own), first(file, "first", own), cells(file, "cells", own),
      lower(file, "lower", own), upper(file, "upper", own);
  Index next = mesh_before(map, own).cells;
  for (int block = own; block < map.end_own(); ++block) {
    const BlockOutline outline = outline_of(map, block, offset);
    level.add(outline.level);
    start.add(double(next));
    first.add(map.cells(block).first.at, dim);
    cells.add(map.cells(block).count.at, dim);
    lower.add(outline.bounds.lower.at, dim);
    upper.add(outline.bounds.upper.at, dim);
    next += map.cells(block).size();
  }
  for (RowWriter* writer : {&level, &start, &first, &cells, &lower, &upper}) writer->close();
}

void fill_block_mesh(const h5::File& file, const BlockMap& map, const Point& offset) {
  const Vec<Int3, 8> vtk_order = {
      {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}}};
  const int dim = map.grid().dim;
  const BlockMeshSize before = mesh_before(map, map.first_own());
  RowWriter points(file, "xdmf/points", before.points), corners(file, "xdmf/corners", before.cells),
      levels(file, "xdmf/level", before.cells);
  Index first_point = before.points;
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    const int level = map.leaf(block).level;
    const Grid grid = map.grid().at_level(level).moved(offset);
    const CellBox cells = map.cells(block), nodes = corners_of(cells, dim);
    for (Index n = 0; n < nodes.size(); ++n) {
      const Int3 node = nodes.cell(n);
      points.add(make_vec<3>([&](int axis) { return grid.face(axis, node[axis]); }).at, dim);
    }
    for (Index n = 0; n < cells.size(); ++n) {
      const Int3 cell = cells.cell(n);
      corners.add(make_vec<8>([&](int k) { return double(first_point + nodes.position(cell + vtk_order[k])); }).at,
                  1 << dim);
      levels.add(level);
    }
    first_point += nodes.size();
  }
  for (RowWriter* writer : {&points, &corners, &levels}) writer->close();
}

void fill_block_fields(const h5::File& file, const SampledFields& fields) {
  const BlockMap& map = *fields.blocks().map;
  const Words& names = fields.setup().output.fields;
  const Index first = mesh_before(map, map.first_own()).cells;
  std::vector<RowWriter> writers;
  for (const std::string& name : names) writers.emplace_back(file, dataset_name(name), first);
  for (int block = map.first_own(); block < map.end_own(); ++block) {
    const SampledFields own = fields.of_block(block);
    for_each_slab(map.cells(block), [&](const CellBox& slab) {
      const std::vector<Values> values = own.read(names, slab);
      for (std::size_t k = 0; k < names.size(); ++k) writers[k].add(values[k].data(), values[k].size());
    });
  }
  for (RowWriter& writer : writers) writer.close();
}

h5::Dataset open_in_blocks(const h5::File& file, const std::string& name) {
  if (!file.has(in_blocks(name))) throw std::runtime_error("it has no dataset " + in_blocks(name));
  return file.dataset(in_blocks(name));
}

}  // namespace

void lay_out_blocks(const h5::File& file, const Case& setup, const BlockMap& map) {
  const Index dim = map.grid().dim, blocks = map.size();
  const BlockMeshSize mesh = mesh_before(map, map.size());
  for (const char* name : {"level", "start"}) file.make_integers(in_blocks(name), {blocks}, 8).close();
  for (const char* name : {"first", "cells"}) file.make_integers(in_blocks(name), {blocks, dim}, 8).close();
  for (const char* name : {"lower", "upper"}) file.make(in_blocks(name), {blocks, dim}).close();
  file.make(in_blocks("xdmf/points"), {mesh.points, dim}).close();
  file.make_integers(in_blocks("xdmf/corners"), {mesh.cells, Index(1) << dim}, mesh.index_bytes()).close();
  file.make_integers(in_blocks("xdmf/level"), {mesh.cells}, 4).close();

  const Words& names = setup.output.fields;
  const bool single = setup.problem.scheme.single;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const std::string name = in_blocks(dataset_name(names[k])), plain = in_blocks(plain_dataset_name(names, k));
    file.make(name, {mesh.cells}, single).close();
    if (plain != name) file.link(plain, name);
  }
  Words velocity = stored_velocity(setup);
  std::transform(velocity.begin(), velocity.end(), velocity.begin(), in_blocks);
  if (!velocity.empty()) file.make_vector(in_blocks("xdmf/velocity"), {mesh.cells}, velocity, single);
}

void fill_blocks(const h5::File& file, const SampledFields& fields) {
  fill_block_table(file, *fields.blocks().map, fields.frame().offset);
  fill_block_mesh(file, *fields.blocks().map, fields.frame().offset);
  fill_block_fields(file, fields);
}

BlockMeshSize read_block_mesh_size(const h5::File& file) {
  const h5::Extent corners = open_in_blocks(file, "xdmf/corners").shape(),
                   points = open_in_blocks(file, "xdmf/points").shape();
  if (corners.size() != 2 || points.size() != 2) throw std::runtime_error("its blocks/xdmf holds no mesh");
  return {corners[0], points[0]};
}

std::vector<BlockOutline> read_outlines(const h5::File& file, const Case& setup) {
  const int dim = setup.problem.grid.dim, finest = setup.problem.refine.levels;
  const Values levels = open_in_blocks(file, "level").read(), lower = open_in_blocks(file, "lower").read(),
               upper = open_in_blocks(file, "upper").read();
  if (lower.size() != levels.size() * dim || upper.size() != lower.size())
    throw std::runtime_error("its blocks/lower and blocks/upper must have a row for each of blocks/level");
  std::vector<BlockOutline> outlines(levels.size());
  for (std::size_t block = 0; block < levels.size(); ++block) {
    if (!(levels[block] >= 0 && levels[block] <= finest))
      throw std::runtime_error(fmt::format("its blocks/level must be from 0 to {}, got {}", finest, levels[block]));
    outlines[block].level = int(levels[block]);
    std::copy_n(&lower[block * dim], dim, outlines[block].bounds.lower.at);
    std::copy_n(&upper[block * dim], dim, outlines[block].bounds.upper.at);
  }
  return outlines;
}

}  // namespace shockmix
