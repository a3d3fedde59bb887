// The commands and options are each written once: --help, the man page and the shells' completions all come from here.
// This needs no other source, so that tools/manual can run where the solver cannot.
#pragma once

#include "commands/cli/commands.hpp"

namespace shockmix {

/// The kind of a value tells a shell what to offer for it.
enum class ValueKind { other, file, folder, case_file };

struct OptionHelp {
  Words flags;        ///< such as -o and --output; none for a positional argument
  std::string value;  ///< such as DIR; empty for a switch
  std::string purpose;
  ValueKind kind = ValueKind::other;
  bool required = false;
  bool repeats = false;  ///< it may be given again
  bool many = false;     ///< it takes several values in a row
};

struct CommandHelp {
  std::string name, purpose, footer;
  std::vector<OptionHelp> options;
  std::vector<CommandHelp> commands;
};

/// Describes the program and its commands.
CommandHelp describe_command_line();

struct Invocation {
  std::string command;
  Arguments arguments;
};

/// Returns nothing if it has answered --help or --version. Throws InputError.
std::optional<Invocation> parse_command_line(int argc, char** argv);

}  // namespace shockmix
