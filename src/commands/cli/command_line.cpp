#include "commands/cli/command_line.hpp"

#include <CLI/CLI.hpp>

namespace shockmix {
namespace {

class CommandLine {
 public:
  CommandLine() : app_("Compressible flow of several materials.", "shockmix") {
    app_.set_version_flag("--version", "shockmix " SHOCKMIX_VERSION);
    app_.footer(
        "Exit codes: 0 done; 1 a run or a verification failed; 2 bad input, and nothing was run or written;\n3 stopped "
        "early on request, and resumable.");
    app_.require_subcommand(0, 1);
    add_device(&app_);

    CLI::App* init = command("init", "Write a commented case to edit");
    init->add_option("NAME", arguments_.new_case, "The new file, with or without .json")->required();
    add_text(init, "--from", arguments_.original,
             "A case file or a shipped case to copy; by default a small shock and bubble")
        ->type_name("CASE");

    CLI::App* run = command("run", "Run a case");
    add_case(run);
    add_folder(run, "out/<case name>");
    run->add_flag("--resume", arguments_.resume, "Go on from the folder's checkpoint, or start if there is none")
        ->excludes("--overwrite");
    run->add_flag("--quiet", arguments_.quiet, "Print only errors");

    CLI::App* check = command("check", "Check a case, and print it resolved, with what it will need");
    add_case(check);
    add_json(check);

    CLI::App* exact = command("exact", "Solve a case with two states, or a shock and an interface, exactly");
    add_case(exact);
    add_folder(exact, "out/<case name>-exact");

    CLI::App* verify = command("verify", "Run cases and compare them with their expect lists");
    verify->add_option("CASES", arguments_.inputs, "Cases or folders; by default all shipped cases")->type_name("CASE");
    verify->add_flag("--quick", arguments_.quick, "Only the 1D cases");
    add_settings(verify);
    add_folder(verify, "a new out/verify-<number>");

    CLI::App* study = command("study", "Run a case for each of some values, and tabulate what each measured");
    add_case(study);
    add_repeated(study, "--vary", arguments_.variations, "A value of the case, and what it is to be")
        ->type_name("PATH=V1,V2,...")
        ->required();
    add_repeated(study, "--show", arguments_.shown, "The columns to show and draw; by default those that vary")
        ->delimiter(',')
        ->type_name("COLUMN,...");
    add_folder(study, "out/<case name>-study");

    CLI::App* render = command("render", "Draw pictures of stored snapshots");
    render->add_option("SNAPSHOTS", arguments_.inputs, "Snapshot files, or a run's folder")
        ->type_name("FILE")
        ->required();
    add_repeated(render, "--field", arguments_.fields, "What to draw; by default the case's own images")
        ->type_name("F");
    add_repeated(render, "--set", arguments_.settings, "An image's key, as in mirror=y or range=[0,2]")
        ->type_name("KEY=VALUE");
    render->add_flag("--movie", arguments_.movie, "Also make a movie, with ffmpeg");
    render->add_flag("--panel", arguments_.panel,
                     "Draw the snapshots side by side in one figure, and not each in its own");
    add_repeated(render, "--format", arguments_.formats, "Also draw pdf or svg; by default the case's own formats")
        ->check(CLI::IsMember({"png", "pdf", "svg"}, CLI::ignore_case).description(""))
        ->delimiter(',')
        ->type_name("F,...");
    add_folder(render, "render, beside the first snapshot");

    add_bench();
    add_selftest();
    add_json(command("info", "Print the version, devices, libraries, schemes, materials and shipped cases"));
  }

  const CLI::App& app() const { return app_; }

  std::optional<Invocation> parse(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (error.get_exit_code() != 0) throw InputError(std::string(error.what()) + "; --help lists what is allowed");
      app_.exit(error);
      return {};
    }
    if (app_.get_subcommands().empty()) throw InputError("a command is needed\n\n" + app_.help());
    return Invocation{app_.get_subcommands().front()->get_name(), arguments_};
  }

 private:
  CLI::App* command(const std::string& name, const std::string& purpose) {
    CLI::App* added = app_.add_subcommand(name, purpose);
    add_device(added);
    return added;
  }
  void add_bench() {
    CLI::App* bench = command("bench", "Time a workload on this device, or compare such timings");
    bench->add_option("CASE", arguments_.case_file, "A case to time in place of the fixed workload")
        ->type_name("FILE|NAME");
    add_settings(bench);
    add_text(bench, "--json", arguments_.json_file, "Save the report; - prints it in place of the tables")
        ->type_name("FILE");
    bench->add_flag("--quick", arguments_.quick, "Small grids and few steps, to see that all works");
    add_repeated(bench, "--only", arguments_.parts,
                 "Any of timing, precisions, sizes, threads, ranks, kernels, bandwidth and large")
        ->delimiter(',')
        ->type_name("PART,...");
    bench->add_option("--steps", arguments_.steps, "In each repeat; by default 50, or fewer on a large grid")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000));
    bench->add_option("--repeats", arguments_.repeats, "After the warm-up; by default 5")
        ->type_name("N")
        ->check(CLI::Range(1, 1000));
    bench->add_option("--ranks", arguments_.ranks, "The most for the part ranks; by default one to a GPU or thread")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000));
    bench->add_flag("--quiet", arguments_.quiet, "Do not say what is being timed");
    CLI::Option* tune =
        bench->add_flag("--tune", arguments_.tune, "Find this device's best launch shape, for later runs");
    for (const char* other : {"--json", "--only", "--ranks"}) tune->excludes(other);
    CLI::Option* compare =
        bench->add_option("--compare", arguments_.inputs, "Make a table and a chart of saved reports")
            ->type_name("FILE");
    for (const char* other :
         {"CASE", "--set", "--json", "--quick", "--only", "--steps", "--repeats", "--ranks", "--tune"})
      compare->excludes(other);
    CLI::Option* accuracy =
        bench->add_flag("--accuracy", arguments_.accuracy, "Find the error against the time, for each scheme");
    for (const char* other :
         {"CASE", "--set", "--json", "--only", "--steps", "--repeats", "--ranks", "--tune", "--compare"})
      accuracy->excludes(other);
    add_folder(bench, "out/bench-comparison, or a new out/accuracy-<number>");
    bench->get_option("--overwrite")->description("Replace the saved report, or the results in the folder");
  }
  void add_selftest() {
    CLI::App* test = command("selftest", "Find out whether this device computes right, and how fast");
    test->add_option("CASES", arguments_.inputs, "Cases to compare, in place of the fixed ones")->type_name("CASE");
    add_settings(test);
    test->add_flag("--quick", arguments_.quick, "Fewer runs, and a benchmark too short to measure a device");
    add_repeated(test, "--only", arguments_.parts, "Any of fields, values and speed")
        ->delimiter(',')
        ->type_name("PART,...");
    test->add_option("--steps", arguments_.steps, "The most in each run that is compared; by default 40")
        ->type_name("N")
        ->check(CLI::Range(1, 1'000'000));
    add_text(test, "--program", arguments_.program, "The shockmix to test; by default this one")->type_name("FILE");
    add_text(test, "--reference", arguments_.reference, "The shockmix to trust; by default one for the CPU")
        ->type_name("FILE");
    add_folder(test, "a new out/selftest-<number>");
  }
  void add_device(CLI::App* to) { to->add_option("--device", arguments_.device, "Which GPU, from 0")->type_name("N"); }
  void add_json(CLI::App* to) { to->add_flag("--json", arguments_.json, "Print JSON, and nothing else"); }
  void add_case(CLI::App* to) {
    to->add_option("CASE", arguments_.case_file, "A case file, or the name of a shipped case")
        ->type_name("FILE|NAME")
        ->required();
    add_settings(to);
  }
  void add_settings(CLI::App* to) {
    add_repeated(to, "--set", arguments_.settings, "Change a value of the case, as in grid.cells=[400,40]")
        ->type_name("PATH=VALUE");
  }
  void add_folder(CLI::App* to, const std::string& fallback) {
    add_text(to, "-o,--output", arguments_.folder, "The folder for results; by default " + fallback)->type_name("DIR");
    to->add_flag("--overwrite", arguments_.overwrite, "Replace results that the folder holds");
  }
  static CLI::Option* add_text(CLI::App* to, const std::string& name, std::optional<std::string>& value,
                               const std::string& purpose) {
    return to->add_option_function<std::string>(
        name, [&value](const std::string& text) { value = text; }, purpose);
  }
  /// The option takes one value each time that it is given, whatever commas and brackets the value holds.
  static CLI::Option* add_repeated(CLI::App* to, const std::string& name, Words& values, const std::string& purpose) {
    return to->add_option(name, values, purpose)->allow_extra_args(false);
  }

  CLI::App app_;
  Arguments arguments_;
};

OptionHelp describe(const CLI::Option& option) {
  OptionHelp help;
  for (const std::string& name : option.get_snames()) help.flags.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) help.flags.push_back("--" + name);
  // A colon separates the type's name from its range.
  const std::string type = option.get_type_name().substr(0, option.get_type_name().find(':'));
  if (option.get_items_expected_max() > 0) help.value = option.get_positional() ? option.get_name() : type;
  help.purpose = option.get_description();
  if (type == "FILE") help.kind = ValueKind::file;
  if (type == "DIR") help.kind = ValueKind::folder;
  if (type == "CASE" || type == "FILE|NAME") help.kind = ValueKind::case_file;
  help.required = option.get_required();
  help.many = option.get_allow_extra_args();
  help.repeats = !help.many && option.get_items_expected_max() > 1;
  return help;
}

CommandHelp describe(const CLI::App& app) {
  CommandHelp help{app.get_name(), app.get_description(), app.get_footer(), {}, {}};
  for (const CLI::Option* option : app.get_options()) help.options.push_back(describe(*option));
  for (const CLI::App* command : app.get_subcommands({})) help.commands.push_back(describe(*command));
  return help;
}

}  // namespace

CommandHelp describe_command_line() { return describe(CommandLine().app()); }

std::optional<Invocation> parse_command_line(int argc, char** argv) { return CommandLine().parse(argc, argv); }

}  // namespace shockmix
