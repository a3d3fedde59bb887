#include "output/xdmf.hpp"

#include <fmt/format.h>

#include "output/folder.hpp"
#include "output/snapshot.hpp"

namespace shockmix {
namespace {

std::string dimensions(const Int3& counts, int dim) {
  return fmt::format("{}", fmt::join(file_order(counts, dim), " "));
}

/// A rectilinear mesh with explicit faces: ParaView puts a 2DCoRectMesh into the y-z plane.
std::string grid_text(const Case& setup, const std::string& file, double time) {
  const Grid& grid = setup.problem.grid;
  const Words& fields = setup.output.fields;
  const std::string cells = dimensions(grid.cells, grid.dim);
  const auto item = [&](const std::string& shape, const std::string& dataset) {
    const int bytes = setup.problem.scheme.single && !starts_with(dataset, "xdmf/faces") ? 4 : 8;
    return fmt::format(R"(<DataItem Dimensions="{}" NumberType="Float" Precision="{}" Format="HDF">{}:/{}</DataItem>)",
                       shape, bytes, file, dataset);
  };

  std::string text = fmt::format("   <Grid Name=\"flow\" GridType=\"Uniform\">\n    <Time Value=\"{:.17g}\"/>\n", time);
  text += fmt::format(
      "    <Topology TopologyType=\"{}DRectMesh\" Dimensions=\"{}\"/>\n    <Geometry GeometryType=\"{}\">\n", grid.dim,
      dimensions(grid.cells + filled<3>(1), grid.dim), grid.dim == 2 ? "VXVY" : "VXVYVZ");
  for (int axis = 0; axis < grid.dim; ++axis) {
    text += fmt::format("     {}\n",
                        item(std::to_string(grid.cells[axis] + 1), std::string("xdmf/faces_") + axis_names[axis]));
  }
  text += "    </Geometry>\n";
  const auto attribute = [&](const std::string& name, const char* type, const std::string& data) {
    text += fmt::format("    <Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"Cell\">\n     {}\n    </Attribute>\n",
                        xml_escaped(name), type, data);
  };
  for (std::size_t k = 0; k < fields.size(); ++k)
    attribute(fields[k], "Scalar", item(cells, plain_dataset_name(fields, k)));
  if (!stored_velocity(setup).empty()) attribute("velocity", "Vector", item(cells + " 3", "xdmf/velocity"));
  return text + "   </Grid>\n";
}

}  // namespace

std::string xdmf_text(const Case& setup, const std::vector<double>& times) {
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n <Domain>\n"
      "  <Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n";
  for (std::size_t k = 0; k < times.size(); ++k)
    text += grid_text(setup, numbered("snapshot", Index(k), ".h5"), times[k]);
  return text + "  </Grid>\n </Domain>\n</Xdmf>\n";
}

}  // namespace shockmix
