// A reference is what a field's error is taken against.
#pragma once

#include "io/output/fields.hpp"

namespace shockmix {

/// Returns a field's reference values in a box of cells.
using ReferenceField = std::function<Values(const std::string& field, const CellBox&)>;

/// Returns the reference for a flow at some time. Keep the case alive beside it.
/// Throws InputError if the case has no such reference.
ReferenceField make_reference(const Case& setup, const Expectation& entry, double time, const Point& offset = {});

}  // namespace shockmix
