#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <map>

#include "cli/commands.hpp"

namespace shockmix {
namespace {

class CommandLine {
 public:
  CommandLine() : app_("Compressible flow of several materials.", "shockmix") {
    app_.set_version_flag("--version", "shockmix " SHOCKMIX_VERSION);
    app_.footer("Exit codes: 0 done; 1 the run failed; 2 bad input, and nothing was run or written.");
    app_.require_subcommand(0, 1);
    add_device(&app_);

    CLI::App* run = command("run", "Run a case", run_command);
    add_case(run);
    add_folder(run, "out/<case name>");
    run->add_flag("--quiet", arguments_.quiet, "Print only errors");

    CLI::App* check = command("check", "Check a case, and print it resolved, with what it will need", check_command);
    add_case(check);
    add_json(check);

    add_json(command("info", "Print the version, devices, libraries, schemes and shipped cases", info_command));
  }

  ExitCode execute(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() == 0) return ExitCode(app_.exit(error));
      if (app_.get_subcommands().empty() && argc > 1 && argv[1][0] != '-') {
        throw InputError("unknown command \"" + std::string(argv[1]) + "\"; " + advice(argv[1], names_));
      }
      throw InputError(std::string(error.what()) + "; --help lists what is allowed");
    }
    if (app_.get_subcommands().empty()) throw InputError("a command is needed\n\n" + app_.help());
    return commands_.at(app_.get_subcommands().front())(arguments_);
  }

 private:
  using Command = ExitCode (*)(const Arguments&);

  CLI::App* command(const std::string& name, const std::string& purpose, Command function) {
    CLI::App* added = app_.add_subcommand(name, purpose);
    commands_[added] = function;
    names_.push_back(name);
    add_device(added);
    return added;
  }
  void add_device(CLI::App* to) { to->add_option("--device", arguments_.device, "Which GPU, from 0")->type_name("N"); }
  void add_json(CLI::App* to) { to->add_flag("--json", arguments_.json, "Print JSON, and nothing else"); }
  void add_case(CLI::App* to) {
    to->add_option("CASE", arguments_.case_file, "A case file, or the name of a shipped case")->required();
    add_settings(to);
  }
  void add_settings(CLI::App* to) {
    add_repeated(to, "--set", arguments_.settings, "Change a value of the case, as in grid.cells=[400,40]")
        ->type_name("PATH=VALUE");
  }
  void add_folder(CLI::App* to, const std::string& fallback) {
    const auto keep = [this](const std::string& folder) { arguments_.folder = folder; };
    to->add_option_function<std::string>("-o,--output", keep, "The folder for results; by default " + fallback)
        ->type_name("DIR");
    to->add_flag("--overwrite", arguments_.overwrite, "Replace results that the folder holds");
  }
  /// One value each time that the option is given, whatever commas and brackets it holds.
  static CLI::Option* add_repeated(CLI::App* to, const std::string& name, Words& values, const std::string& purpose) {
    return to->add_option(name, values, purpose)->allow_extra_args(false);
  }

  CLI::App app_;
  Arguments arguments_;
  std::map<const CLI::App*, Command> commands_;
  Words names_;
};

ExitCode report(const char* cause, ExitCode code) {
  std::fflush(stdout);
  std::fprintf(stderr, "shockmix: %s\n", cause);
  return code;
}

ExitCode guarded_main(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a write past a size limit then fails like any other, and names its file
  try {
    const ExitCode code = CommandLine().execute(argc, argv);
    return std::fflush(stdout) == 0 && std::ferror(stdout) == 0
               ? code
               : report("cannot write to standard output", ExitCode::failed);
  } catch (const InputError& error) {
    return report(error.what(), ExitCode::bad_input);
  } catch (const std::exception& error) {
    return report(error.what(), ExitCode::failed);
  }
}

}  // namespace
}  // namespace shockmix

int main(int argc, char** argv) { return int(shockmix::guarded_main(argc, argv)); }
