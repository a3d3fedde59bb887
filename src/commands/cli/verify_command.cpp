#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "case/read_case.hpp"
#include "case/shipped.hpp"
#include "case/words.hpp"
#include "commands/cli/commands.hpp"
#include "commands/verify/comparison_plot.hpp"
#include "commands/verify/judge.hpp"
#include "io/storage/shared_folder.hpp"
#include "picture/picture.hpp"
#include "run/devices.hpp"
#include "support/escape.hpp"
#include "support/screen.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {
namespace {

namespace fs = std::filesystem;

/// A trial is one run, with the entries of its case's expect list that it serves.
struct Trial {
  std::string label;  ///< its case's name, made unique
  Words settings;
  Case setup;
  std::vector<std::size_t> entries;
};

const WordTable<Expectation::Against> drawn_references = {{"exact", Expectation::Against::exact},
                                                          {"radial", Expectation::Against::radial},
                                                          {"finer", Expectation::Against::finer}};

Words case_files(const Words& inputs) {
  Words files = inputs.empty() ? case_files_in(shipped_folder()) : Words();
  if (inputs.empty() && files.empty())
    throw InputError("the shipped cases are missing from " + shipped_folder().string());
  for (const std::string& input : inputs) {
    const fs::path folder = fs::is_directory(input) || fs::exists(input) ? fs::path(input) : shipped_folder() / input;
    files = concat(files, fs::is_directory(folder) ? case_files_in(folder) : Words{find_case(input)});
  }
  return files;
}

/// Reads every case under every `set`, so that bad input is found before anything runs.
std::vector<Trial> plan(const Arguments& arguments) {
  std::vector<Trial> trials;
  Words labels;
  const Ranks ranks = Ranks::world();
  Words files;
  on_root(ranks, [&] { files = case_files(arguments.inputs); });
  files.resize(ranks.gather(std::vector{files.size()})[0]);  // Only the root needs their names, as it opens them.
  for (const std::string& file : files) {
    const Case base = load_case(file, arguments.settings, ranks);
    if (arguments.quick && base.problem.grid.dim > 1) continue;
    if (base.expect.empty()) remark(file + " has no expect list, and is left out");
    labels.push_back(contains(labels, base.name) ? fmt::format("{}-{}", base.name, labels.size()) : base.name);
    const auto first = Index(trials.size());
    for (std::size_t k = 0; k < base.expect.size(); ++k) {
      const Words& settings = base.expect[k].settings;
      auto trial = std::find_if(trials.begin() + first, trials.end(),
                                [&](const Trial& other) { return other.settings == settings; });
      if (trial == trials.end())
        trial = trials.insert(
            trial, {labels.back(), settings, load_case(file, concat(arguments.settings, settings), ranks), {}});
      if (trial->setup.expect.size() != base.expect.size())
        throw InputError(file + ": an entry's set may not change the expect list");
      if (!trial->setup.expect[k].objection.empty()) throw InputError(trial->setup.expect[k].objection);
      trial->entries.push_back(k);
    }
  }
  if (trials.empty()) throw InputError("there is nothing to verify: none of these cases has an expect list");
  return trials;
}

std::string picture_name(const Trial& trial, const std::string& subject) {
  return safe_name(trial.label + '-' + subject) + ".png";
}

FileUse file_use(const std::vector<Trial>& trials) {
  Words names = {"verify.csv"};
  std::vector<Path> inputs;
  for (const Trial& trial : trials) {
    for (const auto& reference : drawn_references) names.push_back(picture_name(trial, reference.first));
    for (const Image& image : trial.setup.output.images) names.push_back(picture_name(trial, image.name));
    for (const Path& input : trial.setup.inputs()) inputs.push_back(input);
  }
  return {[names](const std::string& name) { return contains(names, name); }, inputs};
}

class Verification {
 public:
  Verification(const Arguments& arguments, const std::vector<Trial>& trials)
      : folder_(Ranks::world(), arguments.folder ? Path(*arguments.folder) : fresh_folder("verify"),
                ResultFolder::overwrite_if(arguments.overwrite), file_use(trials)) {}

  void run(const Trial& trial) {
    const bool first_of_case = trial.label != last_label_;
    if (first_of_case)
      fmt::print("\n{}{}\n", trial.label, trial.setup.description.empty() ? "" : ": " + trial.setup.description);
    last_label_ = trial.label;
    if (!trial.settings.empty()) fmt::print("  with {}\n", fmt::join(trial.settings, " "));
    std::fflush(stdout);
    std::size_t judged = 0;
    try {
      RunOptions silent;
      silent.report = RunOptions::Report::nothing;
      const RunResult result = run_case(trial.setup, silent);
      Judge judge(result);
      fail_together(trial.setup.problem.ranks, [&] {
        for (; judged < trial.entries.size(); ++judged)
          report(trial, judged, judge.verdict(trial.setup.expect[trial.entries[judged]]));
        if (first_of_case && !drawing_library().empty()) draw(trial, result, judge);
      });
    } catch (const std::runtime_error& error) {
      if (judged == trial.entries.size()) throw;
      fmt::print("  {}\n", error.what());
      for (; judged < trial.entries.size(); ++judged) report(trial, judged, {});
    }
  }

  ExitCode finish(double seconds) {
    folder_.on_root([&](ResultFolder& folder) { write_whole_text(folder.claim("verify.csv"), table_); });
    fmt::print("\n{} of {} values are as expected, in {}. The table and the plots are in {}\n", count_ - misses_,
               count_, duration_text(seconds), folder_.path().string());
    return misses_ == 0 ? ExitCode::done : ExitCode::failed;
  }

 private:
  void report(const Trial& trial, std::size_t number, const Verdict& verdict) {
    const Expectation& entry = trial.setup.expect[trial.entries[number]];
    const std::string quantity = entry.time ? fmt::format("{} at {:.6g}", entry.quantity, *entry.time) : entry.quantity;
    const std::string measured = std::isnan(verdict.measured) ? "missing" : fmt::format("{:.6g}", verdict.measured);
    const char* outcome = verdict.passed() ? "ok" : "MISS";
    fmt::print("    {:<5}{:<34} {:>12}  {:<25} {}\n", outcome, quantity, measured, verdict.wanted, entry.source);
    table_ += csv_line({trial.label, fmt::format("{}", fmt::join(trial.settings, " ")), quantity,
                        csv_number(verdict.measured), csv_number(verdict.low), csv_number(verdict.high), verdict.wanted,
                        outcome, entry.source});
    ++count_;
    if (!verdict.passed()) ++misses_;
  }

  void draw(const Trial& trial, const RunResult& result, Judge& judge) {
    const SampledFields fields = result.simulation->fields();
    for (const std::size_t k : trial.entries) {
      const Expectation& entry = trial.setup.expect[k];
      const bool compares = entry.exact_value || entry.kind == Expectation::Kind::l1_error;
      if (!compares || entry.against > Expectation::Against::finer) continue;
      const std::string name = word_for(drawn_references, entry.against);
      const Plot plot = comparison_plot(fields, judge.reference(entry), name);
      folder_.on_root([&](ResultFolder& folder) { draw_plot(folder.claim(picture_name(trial, name)), plot); });
      break;
    }
    for (const Image& image : fields.grid().dim > 1 ? trial.setup.output.images : std::vector<Image>()) {
      const Path path = folder_.claim(picture_name(trial, image.name));
      fields.read_on_root([&](const Fields& own) { draw_picture(path, own, image); });
    }
  }

  SharedFolder folder_;
  std::string table_ = csv_line(
                  Words{"case", "set", "quantity", "measured", "low", "high", "expected", "outcome", "source"}),
              last_label_;
  int count_ = 0, misses_ = 0;
};

}  // namespace

ExitCode verify_command(const Arguments& arguments) {
  const Stopwatch clock;
  const std::vector<Trial> trials = plan(arguments);
  const Devices devices(arguments.device);
  Verification verification(arguments, trials);
  for (const Trial& trial : trials) verification.run(trial);
  return verification.finish(clock.seconds());
}

}  // namespace shockmix
