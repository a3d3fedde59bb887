#pragma once

#include <stdexcept>

namespace shockmix {

/// The user's input is at fault, and nothing has been run or written. Any other exception is a failed run.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A key or a path in a case names nothing that a case can have there.
struct UnknownKey : InputError {
  using InputError::InputError;
};

enum class ExitCode { done = 0, failed = 1, bad_input = 2, stopped = 3 };

}  // namespace shockmix
