#include "output/snapshot.hpp"

#include <algorithm>

#include "geometry/slabs.hpp"
#include "output/blocks_group.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

/// `offset` is 0 for the faces and 0.5 for the centres.
h5::Dataset write_coordinates(const h5::File& file, const std::string& name, const Grid& grid, int axis,
                              double offset) {
  const int count = grid.cells[axis] + (offset == 0 ? 1 : 0);
  h5::Dataset dataset = file.make(name, {count});
  for_each_slab({{}, {count, 1, 1}}, [&](const CellBox& part) {
    Values x(part.count[0]);
    for (int i = 0; i < part.count[0]; ++i) x[i] = grid.face(axis, part.first[0] + i + offset);
    dataset.write({part.first[0]}, {part.count[0]}, x);
  });
  return dataset;
}

void write_contents(const h5::File& file, const SampledFields& fields) {
  const Grid& grid = fields.grid();
  const Words& names = fields.setup().output.fields;
  const h5::Extent shape = file_order(grid.cells, grid.dim);
  const bool single = fields.setup().problem.scheme.single;
  file.set("format_version", Index(format_version));
  file.set("time", fields.time());
  file.set("step", fields.step());
  file.set("name", valid_utf8(fields.setup().name));
  file.set("case", fields.setup().resolved);

  std::vector<h5::Dataset> datasets;
  for (const std::string& name : names) datasets.push_back(file.make(dataset_name(name), shape, single));
  for (int axis = 0; axis < grid.dim; ++axis) {
    h5::Dataset centers = write_coordinates(file, axis_names[axis], grid, axis, 0.5);
    centers.make_scale(axis_names[axis]);
    for (const h5::Dataset& dataset : datasets) dataset.attach_scale(centers, grid.dim - 1 - axis);
    centers.close();
    if (grid.dim > 1) write_coordinates(file, std::string("xdmf/faces_") + axis_names[axis], grid, axis, 0).close();
  }
  for (std::size_t k = 0; k < names.size() && grid.dim > 1; ++k) {
    if (plain_dataset_name(names, k) != names[k]) file.link(plain_dataset_name(names, k), dataset_name(names[k]));
  }
  if (const Words velocity = stored_velocity(fields.setup()); velocity.size() > 1)
    file.make_vector("xdmf/velocity", shape, velocity, single);

  for_each_slab(grid.all(), [&](const CellBox& slab) {
    const std::vector<Values> values = fields.read(names, slab);
    for (std::size_t k = 0; k < names.size(); ++k)
      datasets[k].write(file_order(slab.first, grid.dim), file_order(slab.count, grid.dim), values[k]);
  });
  for (h5::Dataset& dataset : datasets) dataset.close();
  if (!fields.blocks().map) return;
  lay_out_blocks(file, fields.setup(), *fields.blocks().map);
  fields.blocks().fill_rims();
  fill_blocks(file, fields);
}

}  // namespace

h5::Extent file_order(const Int3& along_axes, int dim) {
  return {std::make_reverse_iterator(along_axes.at + dim), std::make_reverse_iterator(along_axes.at)};
}

std::string dataset_name(const std::string& field) {
  std::string name;
  for (const char c : field) name += c == '/' ? "%2F" : c == '%' ? "%25" : std::string(1, c);
  return name;
}

std::string plain_dataset_name(const Words& fields, std::size_t k) {
  const bool ascii = std::all_of(fields[k].begin(), fields[k].end(), [](unsigned char c) { return c < 128; });
  return ascii && safe_name(fields[k]) == fields[k] ? fields[k] : "xdmf/field_" + std::to_string(k);
}

Words stored_velocity(const Case& setup) {
  const Words components = fields_in_group("velocity", field_names(setup.problem, setup.materials));
  const auto stored = [&](const std::string& field) { return contains(setup.output.fields, field); };
  return std::all_of(components.begin(), components.end(), stored) ? components : Words{};
}

void write_snapshot(const Path& path, const SampledFields& fields) {
  write_whole(path, [&](const Path& partial) {
    h5::File file = h5::File::create(partial);
    write_contents(file, fields);
    file.close();
  });
}

}  // namespace shockmix
