// A case may take these materials by name.
#pragma once

#include "case/words.hpp"

namespace shockmix {

struct BuiltinMaterial {
  std::string eos;
  WordTable<double> constants;  ///< by their keys in a case, in SI units
  std::string source;
  std::string range;  ///< where the constants hold, or where the source uses them
};

/// Cases rely on these, so a name and its constants never change once released. A better fit gets a new name.
const WordTable<BuiltinMaterial>& builtin_materials();

}  // namespace shockmix
