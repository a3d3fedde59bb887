#pragma once

#include "initial/region.hpp"
#include "initial/stored/embedding.hpp"

namespace shockmix {

/// The file is opened only when a state is asked for, so that a run can be resumed or drawn without it. `is_first` says
/// that nothing lies below the region: a file of fewer dimensions then goes on beyond its last cell.
SourceFill make_file_source(const Path& path, const Placement& placement, const Grid& grid, const Words& materials,
                            bool is_first);

}  // namespace shockmix
