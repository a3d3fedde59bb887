// Handing a benchmark's report to the user.
#pragma once

#include <optional>

#include "support/error.hpp"
#include "support/json.hpp"

namespace shockmix {

/// As tables.
std::string report_text(const Json& report);

/// The device, and on a CPU the number of threads.
std::string device_text(const Json& report);

class ReportDestination {
 public:
  /// The JSON goes to `file`; if that is "-", to standard output in place of the tables. Throws InputError if the
  /// file may not or cannot be written, so that no measurement is wasted.
  ReportDestination(std::optional<std::string> file, bool overwrite);

  /// Names each failed check on standard error.
  ExitCode deliver(const Json& report) const;

 private:
  std::string objection() const;

  std::optional<std::string> file_;
  bool overwrite_;
};

}  // namespace shockmix
