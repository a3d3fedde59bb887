// Users' text, made safe for the files that carry it.
#pragma once

#include <string>
#include <string_view>

namespace shockmix {

std::string xml_escaped(std::string_view text);
/// Quoted where needed, and with a leading apostrophe if a spreadsheet would take it for a formula.
std::string csv_escaped(std::string_view text);
/// As one word of a POSIX shell.
std::string shell_escaped(std::string_view text);
/// For an HDF5 dataset or a file: %XX in place of what means something to a path, a shell or XDMF.
std::string safe_name(std::string_view text);

}  // namespace shockmix
