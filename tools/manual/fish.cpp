#include <fmt/format.h>
#include <fmt/ranges.h>

#include "manual/pages.hpp"

namespace shockmix {
namespace {

std::string fish_word(const std::string& text) { return '\'' + marked(text, "'\\") + '\''; }

const char* fish_values(ValueKind kind) {
  switch (kind) {
    case ValueKind::file: return " -F";
    case ValueKind::folder: return " -f -a '(__fish_complete_directories)'";
    case ValueKind::case_file: return " -F -a '$__shockmix_cases'";
    default: return " -f";
  }
}

std::string fish_options(const std::string& condition, const CommandHelp& command) {
  std::string text;
  for (const OptionHelp& option : command.options) {
    text += "complete -c shockmix -n " + fish_word(condition);
    for (const std::string& flag : option.flags)
      text += flag[1] == '-' ? " -l " + flag.substr(2) : " -s " + flag.substr(1);
    if (!option.flags.empty()) text += (option.value.empty() ? " -d " : " -r -d ") + fish_word(option.purpose);
    if (!option.value.empty()) text += fish_values(option.kind);
    text += '\n';
  }
  return text;
}

}  // namespace

std::string fish_completion(const CommandHelp& program, const Words& cases) {
  std::string text = fmt::format("set -g __shockmix_cases {}\ncomplete -c shockmix -f\n", fmt::join(cases, " "));
  text += fish_options("__fish_use_subcommand", program);
  for (const CommandHelp& command : program.commands) {
    text += fmt::format("complete -c shockmix -n __fish_use_subcommand -a {} -d {}\n", command.name,
                        fish_word(command.purpose));
    text += fish_options("__fish_seen_subcommand_from " + command.name, command);
  }
  return text;
}

}  // namespace shockmix
