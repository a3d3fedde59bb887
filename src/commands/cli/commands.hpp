// Each command throws InputError for bad input.
#pragma once

#include <optional>

#include "support/error.hpp"
#include "support/text.hpp"

namespace shockmix {

/// This holds everything that the command line can say. A command reads the part that it has flags for.
struct Arguments {
  std::string case_file, new_case;
  Words inputs, settings, variations, fields, parts, formats, shown;
  std::optional<std::string> folder, json_file, original, program, reference;
  int device = 0, steps = 0, repeats = 0, ranks = 0;
  bool overwrite = false, resume = false, quick = false, movie = false, quiet = false, json = false, tune = false,
       accuracy = false, panel = false;
};

ExitCode init_command(const Arguments& arguments);
ExitCode run_command(const Arguments& arguments);
ExitCode check_command(const Arguments& arguments);
ExitCode exact_command(const Arguments& arguments);
ExitCode verify_command(const Arguments& arguments);
ExitCode study_command(const Arguments& arguments);
ExitCode render_command(const Arguments& arguments);
ExitCode bench_command(const Arguments& arguments);
ExitCode selftest_command(const Arguments& arguments);
ExitCode info_command(const Arguments& arguments);

}  // namespace shockmix
