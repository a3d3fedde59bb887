// `shockmix init` writes these texts: cases with a note above each part, and a link to the schema.
#pragma once

#include <filesystem>
#include <string>

namespace shockmix {

/// Returns a small case to start from.
std::string starter_case();

/// Returns the case in `file`, with its own comments and layout, for a new file in `folder`. A shipped case loses its
/// expect list, which holds only for the case as it is. Throws InputError if the case is not valid.
std::string commented_copy(const std::filesystem::path& file, const std::filesystem::path& folder);

}  // namespace shockmix
