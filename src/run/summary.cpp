#include "run/summary.hpp"

#include <nlohmann/json.hpp>

#include "device/runtime.hpp"
#include "support/json.hpp"

namespace shockmix {

std::string summary_text(const RunResult& result, const std::string& status, const std::string& error) {
  const Simulation& simulation = *result.simulation;
  Json summary = {{"format_version", format_version}, {"case", simulation.setup().name}, {"status", status}};
  if (!error.empty()) summary["error"] = error;
  summary.update({{"steps", simulation.step()},
                  {"time", simulation.time()},
                  {"cells", simulation.setup().problem.grid.all().size()},
                  {"wall_seconds", result.wall_seconds},
                  {"stepping_seconds", result.stepping_seconds},
                  {"cell_updates_per_second", result.cell_updates_per_second()},
                  {"fallbacks", simulation.survey().fallbacks},
                  {"device", device_name()},
                  {"backend", backend_name()},
                  {"threads", host_threads()},
                  {"version", SHOCKMIX_VERSION}});
  return json_text(summary);
}

}  // namespace shockmix
