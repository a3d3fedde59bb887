// These tell shockmix's own files from others of the same name by what they hold, where a folder's list cannot.
#pragma once

#include "support/files.hpp"

namespace shockmix {

/// Says whether a folder holds a checkpoint or a summary that shockmix wrote.
bool holds_a_run(const Path& folder);

/// Says whether a file starts as shockmix's files of its name do. Pictures have no mark, so they all pass.
bool could_be_ours(const Path& file);

/// Says whether a history or a summary has been saved over by another program, such as a spreadsheet.
bool is_saved_by_another(const Path& file);

}  // namespace shockmix
