// Finds where a file's cells lie, and names what is wrong where its arrays or coordinates do not fit the case's grid.
#pragma once

#include "initial/stored/dataset_names.hpp"
#include "initial/stored/stored_axis.hpp"

namespace shockmix {

using StoredAxes = Vec<StoredAxis, 3>;

/// `grid` is the case's, as the file's own axes see it; an axis without coordinates spans it. `spans` is false where
/// the file has fewer dimensions, so that the grid says nothing of its extent. Throws std::runtime_error with the
/// cause.
StoredAxes read_axes(const h5::File& file, const DatasetNames& names, const Grid& grid, bool spans, Words& warnings);

}  // namespace shockmix
