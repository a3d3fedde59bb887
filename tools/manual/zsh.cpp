#include <fmt/format.h>
#include <fmt/ranges.h>

#include "manual/pages.hpp"

namespace shockmix {
namespace {

constexpr const char* zsh_template = R"zsh(#compdef shockmix

_shockmix_case() {{
  _alternative 'cases:shipped case:({cases})' 'files:case file:_files -g "*.json(-.)"'
}}

local curcontext=$curcontext state state_descr line
local -A opt_args
local -a offered=({commands})
_arguments -C{options} ':command:->command' '*::argument:->argument' && return
case $state:$line[1] in
  command:*) _describe command offered ;;
{branches}esac
)zsh";

std::string zsh_word(const std::string& text) { return '"' + marked(text, "\"\\$`") + '"'; }

const char* zsh_action(ValueKind kind) {
  switch (kind) {
    case ValueKind::file: return "_files";
    case ValueKind::folder: return "_files -/";
    case ValueKind::case_file: return "_shockmix_case";
    default: return " ";
  }
}

/// Returns the options in the form that _arguments takes.
std::string zsh_specs(const CommandHelp& command) {
  std::string specs;
  const auto add = [&](const std::string& spec) { specs += " \\\n    " + zsh_word(spec); };
  for (const OptionHelp& option : command.options) {
    const std::string value = option.value.empty() ? "" : ":" + option.value + ":" + zsh_action(option.kind);
    if (option.flags.empty()) add((option.many ? "*" : "") + value);
    for (const std::string& flag : option.flags) {
      add(fmt::format("{}{}[{}]{}{}", option.repeats ? "*" : "", flag, marked(option.purpose, "[]\\"),
                      option.many ? ":*-*" : "", value));
    }
  }
  return specs;
}

}  // namespace

std::string zsh_completion(const CommandHelp& program, const Words& cases) {
  std::string commands, branches;
  for (const CommandHelp& command : program.commands) {
    commands += "\n  " + zsh_word(command.name + ":" + command.purpose);
    branches += fmt::format("  argument:{}) _arguments{} ;;\n", command.name, zsh_specs(command));
  }
  return fmt::format(zsh_template, fmt::arg("cases", fmt::format("{}", fmt::join(cases, " "))),
                     fmt::arg("commands", commands), fmt::arg("options", zsh_specs(program)),
                     fmt::arg("branches", branches));
}

}  // namespace shockmix
