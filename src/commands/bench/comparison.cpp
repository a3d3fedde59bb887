#include "commands/bench/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "case/document.hpp"
#include "commands/bench/report.hpp"
#include "commands/bench/workload.hpp"
#include "io/storage/format.hpp"
#include "support/table.hpp"

namespace shockmix {
namespace {

double positive_entry(const Json& object, const char* key) {
  const double value = object.at(key);
  if (!is_positive(value)) throw std::invalid_argument(fmt::format("{} is {}", key, value));
  return value;
}

}  // namespace

BenchComparison::BenchComparison(const Words& files) {
  const auto rates = [](const Json& timings) {
    std::vector<Rate> found;
    for (const Json& timing : timings) {
      const Json& share = timing.at("share_of_bandwidth");
      found.push_back({timing.at("precision"), positive_entry(timing, "cells"),
                       positive_entry(timing, "cell_updates_per_second"), timing.at("spread"),
                       share.is_null() ? not_a_number : double(share)});
    }
    return found;
  };
  Json workload;
  for (const std::string& file : files) {
    const Json report = Document::load(file).root;
    try {
      if (const double version = report.at("format_version"); version > format_version) {
        throw InputError(fmt::format("{}: this is of format {}, from a newer shockmix; this one reads up to format {}",
                                     file, version, format_version));
      }
      const Json& own = report.at("workload");
      title_ = fmt::format("{}, workload {}", own.at("name").get<std::string>(), own.at("id").get<std::string>());
      if (report.at("status") != "passed")
        throw InputError(file + ": this run failed its checks, so its speed means nothing");
      if (entries_.empty()) workload = own;
      if (const std::string difference = workload_difference(workload, own); !difference.empty())
        throw InputError(fmt::format("{} and {} are of different workloads: {}", files[0], file, difference));
      entries_.push_back({file, device_text(report), report.at("backend"), report.at("version"),
                          rates(report.at("timings")), rates(report.at("sizes"))});
      if (entries_.back().timings.empty()) throw std::invalid_argument("it has no timings");
    } catch (const InputError&) {
      throw;
    } catch (const std::exception& error) {
      const std::string_view cause = error.what();  // The JSON library starts its messages with a code in brackets.
      throw InputError(fmt::format("{}: this is not a report of `shockmix bench --json`: {}", file,
                                   starts_with(cause, "[") ? cause.substr(cause.find("] ") + 2) : cause));
    }
  }
}

std::vector<Words> BenchComparison::table() const {
  std::vector<Words> lines = {{"file", "device", "back end", "version", "precision", "Mcell/s", "ns/cell/step",
                               "spread %", "% of bandwidth", "ratio"}};
  const double first = entries_[0].timings[0].updates_per_second;
  for (const Entry& entry : entries_) {
    for (const Rate& rate : entry.timings) {
      lines.push_back({entry.file, entry.device, entry.backend, entry.version, rate.precision,
                       fmt::format("{:.1f}", rate.updates_per_second / 1e6),
                       fmt::format("{:#.3g}", 1e9 / rate.updates_per_second), fmt::format("{:.1f}", 100 * rate.spread),
                       std::isnan(rate.share_of_bandwidth) ? "" : fmt::format("{:.1f}", 100 * rate.share_of_bandwidth),
                       fmt::format("{:.2f}", rate.updates_per_second / first)});
    }
  }
  return lines;
}

void BenchComparison::save(ResultFolder& folder) const {
  write_whole_text(folder.claim("comparison.csv"), csv_text(table()));
  if (!drawing_library().empty()) draw_plot(folder.claim("comparison.png"), chart());
}

Plot BenchComparison::chart() const {
  Plot plot{title_, {"million cells", ""}, {}, true};
  for (const std::string precision : {"double", "single"}) {
    Graph graph{{"Mcell/s, " + precision, ""}, {}};
    bool measured = false;
    for (const Entry& entry : entries_) {
      Series series{
          fmt::format("{} ({})", entry.device, Path(entry.file).filename().string()), {}, {}, Series::Style::both};
      for (const Rate& rate : entry.sizes.empty() ? entry.timings : entry.sizes) {
        if (rate.precision != precision) continue;
        series.x.push_back(rate.cells / 1e6);
        series.y.push_back(rate.updates_per_second / 1e6);
        measured = true;
      }
      graph.series.push_back(series);  // An empty series is kept, so that a file has the same colour in each graph.
    }
    if (measured) plot.graphs.push_back(graph);
  }
  return plot;
}

}  // namespace shockmix
