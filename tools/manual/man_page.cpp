#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "manual/pages.hpp"

namespace shockmix {
namespace {

constexpr const char* man_template = R"(.TH SHOCKMIX 1 "" "shockmix {version}" "User Commands"
.nh
.ad l
.SH NAME
shockmix \- {purpose}
.SH SYNOPSIS
{synopses}.SH DESCRIPTION
shockmix solves shocks that hit gas bubbles, cavities that collapse in water, underwater explosions and impacts.
A case is one JSON file.
A run writes HDF5 snapshots, pictures, a history and a summary into one folder.
.SH OPTIONS
{options}.SH COMMANDS
{commands}.SH EXIT STATUS
{footer}
.SH ENVIRONMENT
.TP
.B OMP_NUM_THREADS
The number of threads on a CPU.
.TP
.BR SHOCKMIX_HALOS ", " SHOCKMIX_LAUNCHER ", " SHOCKMIX_WRITER
For GPUs and clusters; the manual describes them.
.SH FILES
These lie below the folder in which shockmix is installed, such as /usr.
.TP
.I share/doc/shockmix/README.md
The start of the manual, which has a tutorial and every key of a case.
.TP
.I share/shockmix/cases
The shipped cases.
.TP
.I share/shockmix/schema/case.schema.json
The schema of a case, for editors.
.SH EXAMPLES
.nf
shockmix run helium\-cylinder
shockmix init bubble
shockmix run bubble.json \-\-set parameters.mach=1.5 \-o out/stronger
mpirun \-n 4 shockmix run helium\-cylinder \-o out/four
.fi
)";

std::string roff(std::string_view text) { return "\\&" + marked(text, "-\\"); }

std::string roff_usage(const OptionHelp& option) {
  Words flags;
  for (const std::string& flag : option.flags) flags.push_back("\\fB" + roff(flag) + "\\fR");
  std::string named = fmt::format("{}", fmt::join(flags, ", "));
  if (option.value.empty()) return named;
  return fmt::format("{}{}\\fI{}\\fR{}", named, flags.empty() ? "" : " ", roff(option.value), option.many ? "..." : "");
}

std::string roff_entry(const OptionHelp& option) {
  return fmt::format(".TP\n{}\n{}.{}\n", roff_usage(option), roff(option.purpose),
                     option.repeats ? " It may be given again." : "");
}

std::string roff_synopsis(const CommandHelp& command) {
  std::string text = ".B shockmix " + command.name + "\n";
  for (const OptionHelp& option : command.options) {
    if (option.required) text += roff_usage(option) + "\n";
    else if (option.flags.empty()) text += "[" + roff_usage(option) + "]\n";
  }
  return text + "[\\fIOPTION\\fR]...\n.br\n";
}

}  // namespace

std::string man_page(const CommandHelp& program) {
  std::string synopses, options, commands;
  for (const OptionHelp& option : program.options) options += roff_entry(option);
  for (const CommandHelp& command : program.commands) {
    synopses += roff_synopsis(command);
    commands += fmt::format(".SS {}\n{}.\n", command.name, roff(command.purpose));
    for (const OptionHelp& option : command.options) {
      const auto same = [&](const OptionHelp& general) { return general.flags == option.flags; };
      if (std::none_of(program.options.begin(), program.options.end(), same)) commands += roff_entry(option);
    }
  }
  return fmt::format(man_template, fmt::arg("version", SHOCKMIX_VERSION), fmt::arg("purpose", program.purpose),
                     fmt::arg("synopses", synopses), fmt::arg("options", options), fmt::arg("commands", commands),
                     fmt::arg("footer", roff(program.footer)));
}

}  // namespace shockmix
