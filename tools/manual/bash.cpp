#include <fmt/format.h>
#include <fmt/ranges.h>

#include "manual/pages.hpp"

namespace shockmix {
namespace {

constexpr const char* bash_start = R"bash(# shellcheck shell=bash
# Completion of shockmix in bash. It needs no other script.
_shockmix() {
  local word=${COMP_WORDS[COMP_CWORD]} command='' flag='' flags='' kind='' names='' k
  for ((k = 1; k < COMP_CWORD; k++)); do
    case ${COMP_WORDS[k]} in
      -*) flag=${COMP_WORDS[k]} ;;
      =) ;;
      *) [[ $command || $flag == --device ]] || command=${COMP_WORDS[k]}
         flag=${flag:+${flag%+}+} ;; # a + marks a flag that has had a value
    esac
  done
  # Bash splits words at =, so this is the value in --flag=VALUE or in PATH=VALUE.
  if [[ $word == = ]]; then
    word=''
    [[ $flag != *+ ]] || return 0
  elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == = && $flag == *+ ]]; then
    return 0
  fi
  case $command in
)bash";

constexpr const char* bash_end = R"bash(  esac
  if [[ $word == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$flags" -- "$word")
    return 0
  fi
  word=${word#[\"\']}
  word=${word//\\/}
  [[ $kind == other ]] || compopt -o filenames 2>/dev/null
  mapfile -t COMPREPLY < <(
    case $kind in
      command) compgen -W "$names" -- "$word" ;;
      file) compgen -f -- "$word" ;;
      folder) compgen -d -- "$word" ;;
      case)
        compgen -W "$_shockmix_cases" -- "$word"
        compgen -d -- "$word"
        compgen -f -X '!*.[jJ][sS][oO][nN]' -- "$word"
        ;;
    esac
  )
}
complete -F _shockmix shockmix
)bash";

const char* bash_kind(ValueKind kind) {
  switch (kind) {
    case ValueKind::file: return "file";
    case ValueKind::folder: return "folder";
    case ValueKind::case_file: return "case";
    default: return "other";
  }
}

/// Sets the command's flags, and the kind of word that may follow the last flag.
std::string bash_branch(const std::string& pattern, const CommandHelp& command) {
  Words flags, names;
  std::string values, positional = command.commands.empty() ? "other" : "command";
  for (const OptionHelp& option : command.options) {
    flags = concat(flags, option.flags);
    if (option.flags.empty()) {
      positional = bash_kind(option.kind);
    } else if (!option.value.empty()) {
      values += fmt::format("        {}{}) kind='{}' ;;\n", fmt::join(option.flags, " | "),
                            option.many ? " | " + option.flags.back() + "+" : "", bash_kind(option.kind));
    }
  }
  for (const CommandHelp& inner : command.commands) names.push_back(inner.name);
  return fmt::format(
      "    {})\n      flags='{}' names='{}'\n      case $flag in\n{}        *) kind='{}' ;;\n      esac\n      ;;\n",
      pattern, fmt::join(flags, " "), fmt::join(names, " "), values, positional);
}

}  // namespace

std::string bash_completion(const CommandHelp& program, const Words& cases) {
  std::string text = bash_start + bash_branch("''", program);
  for (const CommandHelp& command : program.commands) text += bash_branch(command.name, command);
  return text + bash_end + fmt::format("_shockmix_cases='{}'\n", fmt::join(cases, " "));
}

}  // namespace shockmix
