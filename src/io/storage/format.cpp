#include "io/storage/format.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace shockmix {

h5::File open_snapshot(const Path& path) {
  h5::File file = h5::File::open(path);
  if (file.has_attribute("format_version") && file.number("format_version") > format_version)
    throw std::runtime_error(fmt::format("it is of format {}, from a newer shockmix", file.number("format_version")));
  return file;
}

h5::Extent file_order(const Int3& along_axes, int dim) {
  return {std::make_reverse_iterator(along_axes.at + dim), std::make_reverse_iterator(along_axes.at)};
}

std::string dataset_name(const std::string& field) {
  std::string name;
  for (const char c : field) name += c == '/' ? "%2F" : c == '%' ? "%25" : std::string(1, c);
  return name;
}

}  // namespace shockmix
