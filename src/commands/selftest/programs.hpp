// The two executables of a selftest. Each run is a process of its own, so a GPU's fault ends no more than that run.
#pragma once

#include <optional>

#include "support/process.hpp"

namespace shockmix {

struct Program {
  Command start;  ///< up to the name of a command

  /// With its errors in its output.
  Outcome run(const Words& arguments) const;
  /// For a shell, to repeat that run.
  std::string line(const Words& arguments) const;
};

struct Programs {
  Program tested, reference;
  std::string reference_text;  ///< what the tested one is compared with
  bool are_apart;              ///< whether those are two executables

  /// Without a `program`, this one is tested. It runs through the words of SHOCKMIX_RUNNER. Without a
  /// `given_reference`, that is this program for a CPU, and for a GPU the shockmix-cpu beside it, if there is one.
  /// Throws InputError.
  Programs(const std::optional<std::string>& program, const std::optional<std::string>& given_reference, int device);
};

}  // namespace shockmix
