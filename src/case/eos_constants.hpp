// The constants that an equation of state asks of a case are found by watching it read them.
#pragma once

#include <optional>

#include "case/words.hpp"
#include "shockmix/eos/eos.hpp"

namespace shockmix {

/// A bound that depends on another constant is left out.
struct EosConstant {
  std::optional<double> fallback;  ///< none if the constant is required
  std::optional<double> above, at_least, other_than;
};

/// Returns the equations of state under the names that a case gives them.
WordTable<const EosEntry*> eos_words();
WordTable<EosConstant> constants_of(const EosEntry& entry);

}  // namespace shockmix
