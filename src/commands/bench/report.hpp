// These print and save a benchmark's report.
#pragma once

#include <optional>

#include "support/error.hpp"
#include "support/json.hpp"

namespace shockmix {

/// Returns the report as tables.
std::string report_text(const Json& report);

/// Names the device, and on a CPU the number of threads.
std::string device_text(const Json& report);

class ReportDestination {
 public:
  /// The JSON goes to `file`; if that is "-", to standard output in place of the tables. Throws InputError if the
  /// file may not or cannot be written, so that no measurement is wasted.
  ReportDestination(std::optional<std::string> file, bool overwrite);

  /// Prints and saves the report, and names each failed check on standard error.
  ExitCode deliver(const Json& report) const;

 private:
  std::string objection() const;

  std::optional<std::string> file_;
  bool overwrite_;
};

}  // namespace shockmix
