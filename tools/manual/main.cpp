// Usage: shockmix_manual FOLDER CASE...    Writes the man page and the shells' completions into FOLDER.
#include <fstream>
#include <iostream>

#include "manual/pages.hpp"

int main(int argc, char** argv) {
  using namespace shockmix;
  if (argc < 2) return int(ExitCode::bad_input);
  const CommandHelp program = describe_command_line();
  const Words cases(argv + 2, argv + argc);
  const std::pair<const char*, std::string> pages[] = {{"shockmix.1", man_page(program)},
                                                       {"shockmix.bash", bash_completion(program, cases)},
                                                       {"_shockmix", zsh_completion(program, cases)},
                                                       {"shockmix.fish", fish_completion(program, cases)}};
  for (const auto& [name, text] : pages) {
    const std::string path = std::string(argv[1]) + "/" + name;
    if (!(std::ofstream(path) << text << std::flush)) {
      std::cerr << "cannot write " << path << '\n';
      return int(ExitCode::failed);
    }
  }
  return int(ExitCode::done);
}
