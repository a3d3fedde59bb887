#include "io/output/xdmf.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/output/snapshot.hpp"
#include "support/escape.hpp"
#include "support/screen.hpp"

namespace shockmix {
namespace {

std::string dimensions(const Int3& counts, int dim) {
  return fmt::format("{}", fmt::join(file_order(counts, dim), " "));
}

/// `group` is a file's name and a path in it.
std::string data_item(const std::string& group, const std::string& dataset, const std::string& shape,
                      const char* type = "Float", int bytes = 8) {
  return fmt::format(R"(     <DataItem Dimensions="{}" NumberType="{}" Precision="{}" Format="HDF">{}{}</DataItem>)",
                     shape, type, bytes, group, dataset) +
         '\n';
}

std::string cell_attribute(const std::string& name, const char* type, const std::string& item) {
  return fmt::format("    <Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"Cell\">\n{}    </Attribute>\n",
                     xml_escaped(name), type, item);
}

std::string field_attributes(const Case& setup, const std::string& group, const std::string& shape) {
  const Words& fields = setup.output.fields;
  const int bytes = setup.problem.scheme.single ? 4 : 8;
  std::string text;
  for (std::size_t k = 0; k < fields.size(); ++k)
    text += cell_attribute(fields[k], "Scalar", data_item(group, plain_dataset_name(fields, k), shape, "Float", bytes));
  if (!stored_velocity(setup).empty())
    text += cell_attribute("velocity", "Vector", data_item(group, "xdmf/velocity", shape + " 3", "Float", bytes));
  return text;
}

/// The mesh is rectilinear with explicit faces, since ParaView puts a 2DCoRectMesh into the y-z plane.
std::string grid_text(const Case& setup, const XdmfEntry& entry) {
  const int dim = setup.problem.grid.dim;
  const Int3 cells = setup.output_grid().cells;
  const std::string root = entry.file + ":/";
  std::string text = fmt::format(
      "    <Topology TopologyType=\"{}DRectMesh\" Dimensions=\"{}\"/>\n    <Geometry GeometryType=\"{}\">\n", dim,
      dimensions(cells + filled<3>(1), dim), dim == 2 ? "VXVY" : "VXVYVZ");
  for (int axis = 0; axis < dim; ++axis)
    text += data_item(root, std::string("xdmf/faces_") + axis_names[axis], std::to_string(cells[axis] + 1));
  return text + "    </Geometry>\n" + field_attributes(setup, root, dimensions(cells, dim));
}

/// All the blocks form one mesh. A grid for each would make a file of many megabytes, and a reader opens the snapshot
/// anew for each item.
std::string block_mesh_text(const Case& setup, const XdmfEntry& entry) {
  const int dim = setup.problem.grid.dim;
  const BlockMeshSize& mesh = entry.mesh;
  const std::string group = entry.file + ":/blocks/", cells = std::to_string(mesh.cells);
  return fmt::format(
             "    <Topology TopologyType=\"{}\" NumberOfElements=\"{}\">\n{}    </Topology>\n",
             dim == 2 ? "Quadrilateral" : "Hexahedron", cells,
             data_item(group, "xdmf/corners", fmt::format("{} {}", cells, 1 << dim), "Int", mesh.index_bytes())) +
         fmt::format("    <Geometry GeometryType=\"{}\">\n{}    </Geometry>\n", dim == 2 ? "XY" : "XYZ",
                     data_item(group, "xdmf/points", fmt::format("{} {}", mesh.points, dim))) +
         cell_attribute("level", "Scalar", data_item(group, "xdmf/level", cells, "Int", 4)) +
         field_attributes(setup, group, cells);
}

std::string series_text(const Case& setup, const std::vector<XdmfEntry>& entries,
                        std::string (*mesh_text)(const Case&, const XdmfEntry&)) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n <Domain>\n"
      "  <Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  for (const XdmfEntry& entry : entries) {
    text += fmt::format("   <Grid Name=\"flow\" GridType=\"Uniform\">\n    <Time Value=\"{:.17g}\"/>\n{}   </Grid>\n",
                        entry.time, mesh_text(setup, entry));
  }
  return text + "  </Grid>\n </Domain>\n</Xdmf>\n";
}

}  // namespace

std::optional<XdmfEntry> xdmf_entry(const Case& setup, const Path& snapshot, double time) {
  if (!setup.is_refined()) return XdmfEntry{snapshot.filename(), time, {}};
  try {
    return XdmfEntry{snapshot.filename(), time, read_block_mesh_size(h5::File::open(snapshot))};
  } catch (const std::runtime_error& error) {
    if (std::filesystem::exists(snapshot))
      remark(fmt::format("{} is left out of the XDMF files: {}", snapshot.string(), error.what()));
    return {};
  }
}

std::string xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries) {
  return series_text(setup, entries, grid_text);
}

std::string blocks_xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries) {
  return series_text(setup, entries, block_mesh_text);
}

}  // namespace shockmix
