// Leaves are the plain values in some JSON, by dotted path. They compare alike whatever the order of the keys.
#pragma once

#include <map>
#include <optional>

#include "support/json.hpp"

namespace shockmix {

using JsonLeaves = std::map<std::string, Json>;

/// Adds the leaves of `value` under paths that start with `path`. A null counts as not given.
void add_leaves(const Json& value, const std::string& path, JsonLeaves& leaves);

struct JsonDifference {
  std::string path, first, second;  ///< the values are fit for a message
};
std::optional<JsonDifference> first_difference(JsonLeaves first, JsonLeaves second);

}  // namespace shockmix
