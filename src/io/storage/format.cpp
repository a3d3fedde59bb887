#include "io/storage/format.hpp"

namespace shockmix {

h5::Extent file_order(const Int3& along_axes, int dim) {
  return {std::make_reverse_iterator(along_axes.at + dim), std::make_reverse_iterator(along_axes.at)};
}

std::string dataset_name(const std::string& field) {
  std::string name;
  for (const char c : field) name += c == '/' ? "%2F" : c == '%' ? "%25" : std::string(1, c);
  return name;
}

}  // namespace shockmix
