#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "case/read_case.hpp"
#include "commands/cli/commands.hpp"
#include "run/forecast.hpp"
#include "shockmix/models/quantity.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

/// A state has one if all of its materials have a cv.
std::optional<double> temperature_of(const OutputCell& state, const Materials& materials) {
  for (int k = 0; k < materials.count; ++k) {
    if (state.mass[k] > 0 && materials.cv[k] == 0) return {};
  }
  return Quantity{Quantity::temperature}.of(state, materials);
}

Json state_json(const Case& setup, const Forecast::RegionState& entry) {
  const int dim = setup.problem.grid.dim;
  const auto list = [&](const Point& x) { return std::vector<double>(x.at, x.at + dim); };
  const OutputCell& state = entry.state;
  Json json = {{"region", entry.region},           {"at", list(entry.at)},
               {"density", state.density()},       {"pressure", state.pressure},
               {"velocity", list(state.velocity)}, {"sound_speed", state.sound_speed}};
  for (std::size_t k = 0; k < setup.materials.size(); ++k)
    json["volume_fractions"][setup.materials[k]] = state.fraction[int(k)];
  if (const auto temperature = temperature_of(state, setup.problem.materials)) json["temperature"] = *temperature;
  if (entry.cell_reynolds) json["cell_reynolds"] = *entry.cell_reynolds;
  if (entry.cell_weber) json["cell_weber"] = *entry.cell_weber;
  if (entry.shock) {
    const Painter::ShockStates& shock = *entry.shock;
    json["shock_speed"] = shock.speed;
    json["mach"] =
        (shock.speed - dot(shock.ahead.velocity, shock.normal)) / sound_speed(setup.problem.materials, shock.ahead);
  }
  return json;
}

std::string state_line(const Case& setup, const Forecast::RegionState& entry) {
  const OutputCell& state = entry.state;
  Words materials;
  for (std::size_t k = 0; k < setup.materials.size(); ++k) {
    const double fraction = state.fraction[int(k)];
    if (fraction > 0)
      materials.push_back(fraction == 1 ? setup.materials[k] : fmt::format("{:.4g} {}", fraction, setup.materials[k]));
  }
  std::string line = fmt::format("initial.{}: {}, density {:.7g}, pressure {:.7g}, velocity {}, sound speed {:.7g}",
                                 entry.region, listed(materials, "and"), state.density(), state.pressure,
                                 vector_text(state.velocity, setup.problem.grid.dim), state.sound_speed);
  if (const auto temperature = temperature_of(state, setup.problem.materials))
    line += fmt::format(", temperature {:.5g}", *temperature);
  Words numbers;
  if (entry.cell_reynolds) numbers.push_back(fmt::format("the Reynolds number {:.3g}", *entry.cell_reynolds));
  if (entry.cell_weber) numbers.push_back(fmt::format("the Weber number {:.3g}", *entry.cell_weber));
  if (!numbers.empty()) line += "\n  a cell has " + listed(numbers, "and");
  if (entry.shock)
    line += fmt::format("\n  behind a Mach {:.6g} shock that runs at {:.7g}",
                        state_json(setup, entry)["mach"].get<double>(), entry.shock->speed);
  return line;
}

/// A path that leads nowhere is refused. Any other fault may be one of the settings that `check` was given.
Words warnings_of_expect(const Case& setup, const Arguments& arguments) {
  Words warnings;
  std::set<Words> tried = {{}};
  for (std::size_t k = 0; k < setup.expect.size(); ++k) {
    if (!tried.insert(setup.expect[k].settings).second) continue;
    try {
      load_case(arguments.case_file, concat(arguments.settings, setup.expect[k].settings));
    } catch (const UnknownKey& error) {
      throw InputError(fmt::format("{}: expect.{}.set cannot be applied: {}", setup.file, k, error.what()));
    } catch (const InputError& error) {
      warnings.push_back(fmt::format("verify would refuse expect.{}.set: {}", k, error.what()));
    }
  }
  return warnings;
}

std::string range_text(const std::string& least, const std::string& most) {
  return least == most ? least : least + " to " + most;
}

}  // namespace

ExitCode check_command(const Arguments& arguments) {
  const Case setup = load_case(arguments.case_file, arguments.settings);
  Forecast ahead = forecast(setup);
  ahead.warnings = concat(ahead.warnings, warnings_of_expect(setup, arguments));
  const Index cells = setup.problem.grid.all().size(), most_cells = setup.finest_grid().all().size();
  print_warnings(ahead.warnings);
  if (arguments.json) {
    Json states = Json::array();
    for (const Forecast::RegionState& entry : ahead.states) states.push_back(state_json(setup, entry));
    fmt::print("{}", json_text({{"case", Json::parse(setup.resolved)},
                                {"states", states},
                                {"cells", cells},
                                {"most_cells", most_cells},
                                {"memory_bytes", ahead.memory_bytes},
                                {"most_memory_bytes", ahead.most_memory_bytes},
                                {"estimated_steps", Index(min(ahead.steps, 1e18))},
                                {"time_step", ahead.first_step.dt},
                                {"time_step_limit", ahead.first_step.limit},
                                {"diffusion_passes", ahead.first_step.passes},
                                {"estimated_disk_bytes", ahead.disk_bytes},
                                {"most_disk_bytes", ahead.most_disk_bytes},
                                {"warnings", ahead.warnings}}));
    return ExitCode::done;
  }
  fmt::print("{}\n", setup.resolved);
  for (const Forecast::RegionState& entry : ahead.states) fmt::print("{}\n", state_line(setup, entry));
  const CellNumbers::FirstStep& step = ahead.first_step;
  fmt::print("At the start, {} limits the time step to {:.3g}{}.\n", step.limit, step.dt,
             step.passes > 0
                 ? fmt::format(", with {} {} of diffusion", step.passes, step.passes == 1 ? "pass" : "passes")
                 : "");
  fmt::print("\n{} is valid: {} cells in {} of memory, about {:.0f} steps, and about {} of output.\n", setup.file,
             range_text(std::to_string(cells), std::to_string(most_cells)),
             range_text(bytes_text(ahead.memory_bytes), bytes_text(ahead.most_memory_bytes)), ahead.steps,
             range_text(bytes_text(ahead.disk_bytes), bytes_text(ahead.most_disk_bytes)));
  return ExitCode::done;
}

}  // namespace shockmix
