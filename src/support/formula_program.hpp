// This translates muparser's byte code, so that one parser reads the formulas of the host and of the kernels.
#pragma once

#include <muParser.h>

#include <optional>
#include <vector>

#include "shockmix/core/program.hpp"

namespace shockmix {

/// The parser must have evaluated its expression, whose variables lie in one array from `variables` on.
std::optional<std::vector<Instruction>> program_of(const mu::Parser& parser, const double* variables);

}  // namespace shockmix
