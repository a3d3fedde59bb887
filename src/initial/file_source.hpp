#pragma once

#include "initial/region.hpp"
#include "shockmix/mesh/grid.hpp"
#include "support/files.hpp"

namespace shockmix {

/// Returns a source that interpolates a snapshot to any point. The file is opened when it is first needed, so that a
/// stored case can be read after its file has gone.
SourceFill make_file_source(const Path& path, const Grid& grid, const Words& materials);

}  // namespace shockmix
