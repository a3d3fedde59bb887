#pragma once

#include "case/case.hpp"

namespace shockmix {

/// Returns the first way in which a case that some run stored describes another flow than `given`. The text is empty
/// if `given` may go on from that run. The stored case is read again, so it gets the default of any key that is newer
/// than it. Throws InputError if it cannot be read.
std::string flow_difference(const std::string& stored, const Case& given);

/// Returns the case `given`, but with what it leaves to the program's choice as a run of the `stored` case had it,
/// whatever the defaults have become. Throws InputError if that cannot be read, or if its choices do not fit.
Case with_choices_of(const std::string& stored, const Case& given);

}  // namespace shockmix
