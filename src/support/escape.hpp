// These functions make users' text safe for the files that carry it.
#pragma once

#include <string>
#include <string_view>

namespace shockmix {

std::string xml_escaped(std::string_view text);
/// Adds quotes where needed, and a leading apostrophe if a spreadsheet would take the text for a formula.
std::string csv_escaped(std::string_view text);
/// Returns the text as one word of a POSIX shell.
std::string shell_escaped(std::string_view text);
/// Returns a name for an HDF5 dataset or a file, with %XX in place of what means something to a path, a shell or XDMF.
std::string safe_name(std::string_view text);

}  // namespace shockmix
