#include "run/checkpoint.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/field_names.hpp"
#include "case/flow_difference.hpp"
#include "geometry/slabs.hpp"
#include "output/seal.hpp"
#include "output/snapshot.hpp"
#include "support/error.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

/// The entries of the dataset `counters`. A new one goes last.
enum Counter { step, time, dt, fallbacks, cell_updates, stepping_seconds, wall_seconds, floored, counters };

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
  file.set("case", setup.resolved);
  file.set("history_columns", Json(history_columns(setup)).dump());
  file.make_list("counters", checkpoint.counters).close();
  file.make_list("history", checkpoint.history).close();
  file.make_list("snapshot_times", snapshot_times).close();

  const int variables = checkpoint.variables;
  h5::Dataset state = file.make("state", with_variables(grid.cells, grid.dim, variables), setup.problem.scheme.single);
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    state.write(with_variables(slab.first, grid.dim, 0), with_variables(slab.count, grid.dim, variables),
                checkpoint.state(slab));
  });
  state.close();
}

void require_fit(bool parts_fit) {
  if (!parts_fit) throw std::runtime_error("its parts do not fit together");
}

/// A counter that is newer than the file starts at 0.
std::vector<double> read_counters(const h5::File& file) {
  std::vector<double> numbers = file.dataset("counters").read();
  require_fit(numbers.size() > wall_seconds);
  numbers.resize(counters);
  for (int k = 0; k < counters; ++k)
    require_fit(numbers[k] >= 0 && numbers[k] < (k == time || k == dt || k == cell_updates ? infinity : 1e18));
  return numbers;
}

/// A column that is newer than the file is missing in the stored rows.
void read_history(const h5::File& file, Table& history) {
  const Table stored{Json::parse(file.text("history_columns")).get<Words>(), {}};
  const std::vector<double> values = file.dataset("history").read();
  const std::size_t width = stored.columns.size();
  require_fit(width > 0 && !values.empty() && values.size() % width == 0);
  history.rows.assign(values.size() / width, std::vector<double>(history.columns.size(), not_a_number));
  for (std::size_t k = 0; k < history.columns.size(); ++k) {
    const std::size_t from = stored.position(history.columns[k]);
    for (std::size_t n = 0; from < width && n < history.rows.size(); ++n) history.rows[n][k] = values[n * width + from];
  }
}

std::vector<double> read_contents(const h5::File& file, RunResult& run) {
  Simulation& simulation = *run.simulation;
  const Grid& grid = simulation.setup().problem.grid;
  if (const double version = file.number("format_version"); version > format_version) {
    throw InputError(fmt::format("it is of format {}, from a newer shockmix; this one reads up to format {}", version,
                                 format_version));
  }
  const std::string difference = flow_difference(file.text("case"), simulation.setup());
  if (!difference.empty()) throw InputError("it is of another flow: " + difference);

  const std::vector<double> numbers = read_counters(file);
  if (numbers[time] > simulation.setup().time.end) {
    throw InputError(fmt::format("it is at time {}, past the end time {}", numbers[time], simulation.setup().time.end));
  }
  const h5::Dataset state = file.dataset("state");
  const int variables = simulation.stepper().variables();
  require_fit(state.shape() == with_variables(grid.cells, grid.dim, variables));
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    simulation.stepper().write_raw(
        0, slab, state.read(with_variables(slab.first, grid.dim, 0), with_variables(slab.count, grid.dim, variables)));
  });
  simulation.resume(Index(numbers[step]), numbers[time], numbers[dt],
                    {numbers[cell_updates], Index(numbers[fallbacks]), Index(numbers[floored])});
  read_history(file, run.history);
  run.stepping_seconds = numbers[stepping_seconds];
  run.wall_seconds = numbers[wall_seconds];
  return file.dataset("snapshot_times").read();
}

}  // namespace

Checkpoint::Checkpoint(const RunResult& run)
    : setup(run.simulation->setup()),
      time(run.simulation->time()),
      step(run.simulation->step()),
      variables(run.simulation->stepper().variables()),
      state([&stepper = run.simulation->stepper()](const CellBox& box) { return stepper.read_raw(0, box); }) {
  const Survey& survey = run.simulation->survey();
  counters = {double(step),         time,
              run.simulation->dt(), double(survey.fallbacks),
              survey.cell_updates,  run.stepping_seconds,
              run.wall_seconds,     double(survey.floored)};
  for (const std::vector<double>& row : run.history.rows) history.insert(history.end(), row.begin(), row.end());
}

void write_checkpoint(const Path& path, const Checkpoint& checkpoint, const std::vector<double>& snapshot_times) {
  write_whole(path, [&](const Path& partial) {
    h5::File file = h5::File::create(partial, seal_bytes);
    write_contents(file, checkpoint, snapshot_times);
    file.close();
    seal(partial);
  });
}

std::vector<double> read_checkpoint(const Path& path, RunResult& run) {
  try {
    check_seal(path);
    return read_contents(h5::File::open(path), run);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: cannot resume, as {}", path.string(), error.what()));
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot resume, as it is damaged: {}", path.string(), error.what()));
  }
}

}  // namespace shockmix
