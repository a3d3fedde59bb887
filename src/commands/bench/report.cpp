#include "commands/bench/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "shockmix/core/backend.hpp"
#include "support/files.hpp"
#include "support/screen.hpp"
#include "support/text.hpp"

namespace shockmix {
namespace {

std::string percent(const Json& ratio) { return ratio.is_null() ? "" : fmt::format("{:.1f} %", 100 * double(ratio)); }

const Words rate_headings = {"Mcell/s", "ns/cell/step", "spread"};

Words rate_cells(const Json& timing) {
  return {fmt::format("{:.1f}", double(timing["cell_updates_per_second"]) / 1e6),
          fmt::format("{:#.3g}", double(timing["nanoseconds_per_update"])), percent(timing["spread"])};
}

/// Returns an empty text if there are no entries.
template <class Row> std::string report_table(const char* title, const Words& headings, const Json& entries, Row row) {
  std::vector<Words> lines = {headings};
  for (const Json& entry : entries) lines.push_back(row(entry));
  return entries.empty() ? "" : fmt::format("\n{}\n{}", title, table_text(lines, 1));
}

std::string grid_cell(const Json& timing) {
  return fmt::format("{}", fmt::join(timing["grid"].get<std::vector<int>>(), " x "));
}

std::string timings_table(const char* title, const Json& timings) {
  return report_table(title, concat(Words{"precision", "grid"}, rate_headings, Words{"of bandwidth"}), timings,
                      [](const Json& timing) {
                        return concat(Words{timing["precision"].get<std::string>(), grid_cell(timing)},
                                      rate_cells(timing), Words{percent(timing["share_of_bandwidth"])});
                      });
}

std::string ranks_table(const char* title, const Json& timings) {
  return report_table(title, concat(Words{"ranks", "grid"}, rate_headings, Words{"efficiency"}), timings,
                      [](const Json& timing) {
                        return concat(Words{timing["ranks"].dump(), grid_cell(timing)}, rate_cells(timing),
                                      Words{percent(timing["efficiency"])});
                      });
}

/// The user has named this file and asked to overwrite it. If it is no report, it is still not ours to destroy.
void set_aside_unless_report(const Path& path) {
  namespace fs = std::filesystem;
  if (!fs::exists(path) || fs::is_empty(path)) return;
  const Json held = Json::parse(read_text(path), nullptr, false);
  if (held.contains("format_version") && held.contains("workload")) return;
  Path aside = path;
  do aside += ".old";
  while (fs::exists(fs::symlink_status(aside)));
  fs::rename(path, aside);
  remark(fmt::format("{} was not a report, and has been kept as {}", path.string(), aside.string()));
}

}  // namespace

std::string device_text(const Json& report) {
  const std::string device = report.at("device");
  const int ranks = report.value("ranks", 1);
  const std::string threads =
      report.at("backend") == backends::openmp.name ? ", " + counted(report.at("threads"), "thread") : "";
  return device + (ranks > 1 ? ", " + counted(ranks, "rank") : "") + threads;
}

std::string report_text(const Json& report) {
  const Json& workload = report["workload"];
  const auto word = [](const Json& value) { return value.get<std::string>(); };
  std::string text =
      fmt::format("{} on {} ({})\nWorkload {}: the median of {} x {} steps after a warm-up, with no skipping\n",
                  word(workload["name"]), device_text(report), word(report["backend"]), word(workload["id"]),
                  int(workload["repeats"]), int(workload["steps"]));
  if (workload["quick"] == true) text += "A quick run shows that all works, and is too short to measure a device.\n";
  text += timings_table("The workload", report["timings"]) + timings_table("Grid sizes", report["sizes"]);
  text += timings_table("The large workload, with no uniform flow", report["large"]);
  text += report_table("Thread scaling", concat(Words{"threads"}, rate_headings, Words{"speed-up"}),
                       report["thread_scaling"], [](const Json& entry) {
                         return concat(Words{entry["threads"].dump()}, rate_cells(entry),
                                       Words{fmt::format("{:.2f}", double(entry["speedup"]))});
                       });
  text += ranks_table("Strong scaling", report["strong_scaling"]) + ranks_table("Weak scaling", report["weak_scaling"]);
  text += report_table(
      "Kernels", {"label", "launches/step", "us/step", "share"}, report["kernels"], [&](const Json& kernel) {
        return Words{word(kernel["name"]), fmt::format("{:g}", double(kernel["launches_per_step"])),
                     fmt::format("{:.1f}", 1e6 * double(kernel["seconds_per_step"])), percent(kernel["share"])};
      });
  text += '\n';
  if (const Json& copy = report["bandwidth"]; !copy.is_null()) {
    text += fmt::format("A copy of {} reads and writes {:.1f} GB/s. The workload moves {:g} bytes a cell and step.\n",
                        bytes_text(copy["array_bytes"]), double(copy["bytes_per_second"]) / 1e9,
                        double(report["timings"][0]["bytes_per_update"]));
  }
  for (const Json& entry : report["left_out"])
    text += fmt::format("Left out: {}: {}\n", word(entry["what"]), word(entry["cause"]));
  const Json& checks = report["checks"];
  const auto passed =
      std::count_if(checks.begin(), checks.end(), [](const Json& check) { return check["passed"] == true; });
  return text + fmt::format("{} of {} checks against theory and conservation passed.\n", passed, checks.size());
}

ReportDestination::ReportDestination(std::optional<std::string> file, bool overwrite)
    : file_(std::move(file)), overwrite_(overwrite) {
  if (const std::string cause = objection(); !cause.empty()) throw InputError(cause);
}

std::string ReportDestination::objection() const {
  namespace fs = std::filesystem;
  if (!file_ || file_ == "-") return {};
  const Path path = *file_, folder = path.has_parent_path() ? path.parent_path() : ".";
  const auto because = [&](const char* cause) { return fmt::format("--json {}: {}", *file_, cause); };
  std::error_code ignored;
  const fs::file_status found = fs::symlink_status(path, ignored);
  if (!path.has_filename() || (fs::exists(found) && !fs::is_regular_file(found)))
    return because("this must name a plain file, or be - for standard output");
  if (fs::exists(found) && !overwrite_)
    return because("this file exists; replace it with --overwrite, or choose another");
  if (!fs::is_directory(folder, ignored) || access(folder.c_str(), W_OK) != 0)
    return because("its folder does not exist, or cannot be written to");
  return {};
}

ExitCode ReportDestination::deliver(const Json& report) const {
  fmt::print("{}", file_ == "-" ? json_text(report) : report_text(report));
  std::fflush(stdout);
  for (const Json& check : report["checks"]) {
    if (check["passed"] == true) continue;
    fmt::print(stderr, "shockmix: wrong answer: {} is off by {:.3g}, and the limit is {:.3g}\n",
               check["name"].get<std::string>(), check["error"].is_null() ? not_a_number : double(check["error"]),
               double(check["limit"]));
  }
  // The file may have appeared while the benchmark ran.
  if (const std::string cause = objection(); !cause.empty()) throw std::runtime_error(cause);
  if (file_ && file_ != "-") {
    set_aside_unless_report(*file_);
    write_whole_text(*file_, json_text(report));
  }
  return report["status"] == "passed" ? ExitCode::done : ExitCode::failed;
}

}  // namespace shockmix
