// These pages are written from the command line's definition while the program is built. `cases` names the shipped
// cases.
#pragma once

#include "commands/cli/command_line.hpp"

namespace shockmix {

std::string man_page(const CommandHelp& program);
std::string bash_completion(const CommandHelp& program, const Words& cases);
std::string zsh_completion(const CommandHelp& program, const Words& cases);
std::string fish_completion(const CommandHelp& program, const Words& cases);

/// Puts `mark` before each of the `special` characters.
inline std::string marked(std::string_view text, std::string_view special, std::string_view mark = "\\") {
  std::string result;
  for (const char c : text) {
    if (special.find(c) != std::string_view::npos) result += mark;
    result += c;
  }
  return result;
}

}  // namespace shockmix
