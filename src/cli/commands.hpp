// The commands. Each throws InputError for bad input.
#pragma once

#include <optional>

#include "support/error.hpp"
#include "support/text.hpp"

namespace shockmix {

/// Everything that the command line can say. A command reads the part that it has flags for.
struct Arguments {
  std::string case_file;
  Words settings;
  std::optional<std::string> folder;
  int device = 0;
  bool overwrite = false, quiet = false, json = false;
};

ExitCode run_command(const Arguments& arguments);
ExitCode check_command(const Arguments& arguments);
ExitCode info_command(const Arguments& arguments);

}  // namespace shockmix
