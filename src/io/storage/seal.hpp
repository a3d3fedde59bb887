// A seal is a checksum of a whole file, in a line of text at its start. HDF5 crashes on some damaged files, so the seal
// is checked before HDF5 sees a byte. Its form is the same in every format version.
#pragma once

#include "ranks/ranks.hpp"
#include "support/files.hpp"

namespace shockmix {

/// A file must leave this much room for its seal.
inline constexpr Index seal_bytes = 512;

/// Call once the rest of the file is written and closed. Here and below, each rank sums a part.
void seal(const Path& path, const Ranks& ranks = {});

/// Throws std::runtime_error, with the cause, unless every byte is as it was sealed.
void check_seal(const Path& path, const Ranks& ranks = {});

}  // namespace shockmix
