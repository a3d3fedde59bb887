#pragma once

#include <string>

namespace shockmix {

/// Returns the text of a file as UTF-8 with \n line ends. Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order
/// mark, and reads anything else as Windows-1252. Throws std::invalid_argument for what cannot be text.
std::string decode_text(const std::string& bytes);

}  // namespace shockmix
