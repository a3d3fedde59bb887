#include "run/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "geometry/slabs.hpp"
#include "output/snapshot.hpp"
#include "support/error.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

/// The entries of the dataset `counters`.
enum Counter { step, time, dt, fallbacks, cell_updates, stepping_seconds, wall_seconds, counters };

/// A box of cells in the dataset `state`, whose last axis is the state vector.
h5::Extent with_variables(const Int3& along_axes, int dim, int variables) {
  h5::Extent extent = file_order(along_axes, dim);
  extent.push_back(variables);
  return extent;
}

void write_contents(const h5::File& file, const Checkpoint& checkpoint, const std::vector<double>& snapshot_times) {
  const Case& setup = checkpoint.setup;
  const Grid& grid = setup.problem.grid;
  file.set("format_version", Index(format_version));
  file.set("time", checkpoint.time);
  file.set("step", checkpoint.step);

  // HDF5 keeps no checksum of a text attribute, so the case is a list of its bytes.
  std::vector<double> bytes;
  for (const unsigned char byte : setup.resolved) bytes.push_back(byte);
  file.make_list("case", bytes, true).close();
  file.make_list("counters", checkpoint.counters, true).close();
  file.make_list("history", checkpoint.history, true).close();
  file.make_list("snapshot_times", snapshot_times, true).close();

  const int variables = checkpoint.variables;
  std::optional<h5::Dataset> state;
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    const h5::Extent count = with_variables(slab.count, grid.dim, variables);
    if (!state)
      state.emplace(
          file.make("state", with_variables(grid.cells, grid.dim, variables), {setup.problem.scheme.single, count}));
    state->write(with_variables(slab.first, grid.dim, 0), count, checkpoint.state(slab));
  });
  state->close();
}

std::vector<double> read_contents(const h5::File& file, RunResult& run) {
  Simulation& simulation = *run.simulation;
  const Grid& grid = simulation.setup().problem.grid;
  if (const double version = file.number("format_version"); version > format_version) {
    throw InputError(fmt::format("it is of format {}, from a newer shockmix; this one reads up to format {}", version,
                                 format_version));
  }
  std::string stored;
  for (const double byte : file.dataset("case").read()) stored += char(int(clamp(byte, 0.0, 255.0)));
  const std::string difference = flow_difference(stored, simulation.setup().resolved);
  if (!difference.empty()) throw InputError("it is of another flow: " + difference);

  const std::vector<double> numbers = file.dataset("counters").read(), rows = file.dataset("history").read();
  const h5::Dataset state = file.dataset("state");
  const int variables = simulation.stepper().variables();
  const std::size_t columns = run.history.columns.size();
  const auto sensible = [](double x) { return x >= 0 && x < 1e18; };
  if (numbers.size() != counters || !sensible(numbers[step]) || !sensible(numbers[fallbacks]) ||
      !(numbers[time] >= 0) || rows.empty() || rows.size() % columns != 0 ||
      state.shape() != with_variables(grid.cells, grid.dim, variables)) {
    throw std::runtime_error("its parts do not fit together");
  }
  if (numbers[time] > simulation.setup().time.end) {
    throw InputError(fmt::format("it is at time {}, past the end time {}", numbers[time], simulation.setup().time.end));
  }
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    simulation.stepper().write_raw(
        slab, state.read(with_variables(slab.first, grid.dim, 0), with_variables(slab.count, grid.dim, variables)));
  });
  simulation.resume(Index(numbers[step]), numbers[time], numbers[dt], Index(numbers[fallbacks]), numbers[cell_updates]);
  for (auto row = rows.begin(); row != rows.end(); row += Index(columns))
    run.history.rows.emplace_back(row, row + Index(columns));
  run.stepping_seconds = numbers[stepping_seconds];
  run.wall_seconds = numbers[wall_seconds];
  return file.dataset("snapshot_times").read();
}

/// What fixes the meaning of the stored state and history, by dotted path.
std::map<std::string, Json> essentials(const std::string& resolved) {
  const Json whole = Json::parse(resolved);
  Json kept = Json::object();
  for (const char* key : {"model", "materials", "grid", "boundaries", "initial", "scheme", "measure"})
    kept[key] = whole.value(key, Json::object());
  for (const char* key : {"limiter", "cfl", "skip_quiet"}) kept["scheme"].erase(key);
  for (const char* key : {"events", "region_steps"}) kept["measure"].erase(key);
  std::string order;
  for (const auto& material : kept["materials"].items()) order += (order.empty() ? "" : ", ") + material.key();
  for (const char* key : {"probes", "fronts", "regions"}) {
    const Json section = kept["measure"].value(key, Json::object());
    for (const auto& entry : section.items()) order += ", " + entry.key();
  }
  std::string formulas;  // constant ones are resolved already, but those in x, y and z still name their parameters
  const Json initial = kept["initial"].flatten(), parameters = whole.value("parameters", Json::object());
  for (const auto& leaf : initial.items()) {
    if (leaf.value().is_string() && !ends_with(leaf.key(), "/material"))
      formulas += leaf.value().get<std::string>() + ' ';
  }
  for (const auto& parameter : parameters.items()) {
    if (formulas.find(parameter.key()) != std::string::npos) kept["parameters"][parameter.key()] = parameter.value();
  }
  std::map<std::string, Json> flat = {{"the order of the names", order}};
  const Json leaves = kept.flatten();
  for (const auto& leaf : leaves.items()) {
    std::string path = leaf.key().substr(1);
    std::replace(path.begin(), path.end(), '/', '.');
    if (!leaf.value().is_null() && path.find(".fit.") == std::string::npos) flat[path] = leaf.value();
  }
  return flat;
}

}  // namespace

std::string flow_difference(const std::string& stored, const std::string& given) {
  auto then = essentials(stored), now = essentials(given);
  for (const auto& entry : now) then.try_emplace(entry.first);
  for (const auto& [path, value] : then) {
    const auto shown = [](const Json& json) { return json.is_null() ? "not given" : json_excerpt(json); };
    if (value != now[path]) return fmt::format("{} was {} and is now {}", path, shown(value), shown(now[path]));
  }
  return {};
}

Checkpoint::Checkpoint(const RunResult& run)
    : setup(run.simulation->setup()),
      time(run.simulation->time()),
      step(run.simulation->step()),
      variables(run.simulation->stepper().variables()),
      state([&stepper = run.simulation->stepper()](const CellBox& box) { return stepper.read_raw(box); }) {
  const Survey& survey = run.simulation->survey();
  counters = {
      double(step),    time, run.simulation->dt(), double(survey.fallbacks), survey.cell_updates, run.stepping_seconds,
      run.wall_seconds};
  for (const std::vector<double>& row : run.history.rows) history.insert(history.end(), row.begin(), row.end());
}

void write_checkpoint(const Path& path, const Checkpoint& checkpoint, const std::vector<double>& snapshot_times) {
  write_whole(path, [&](const Path& partial) {
    h5::File file = h5::File::create(partial);
    write_contents(file, checkpoint, snapshot_times);
    file.close();
  });
}

std::vector<double> read_checkpoint(const Path& path, RunResult& run) {
  try {
    return read_contents(h5::File::open(path), run);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: cannot resume, as {}", path.string(), error.what()));
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot resume, as it is damaged: {}", path.string(), error.what()));
  }
}

}  // namespace shockmix
