#include "commands/selftest/agreement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "case/field_names.hpp"
#include "io/storage/format.hpp"
#include "support/json.hpp"
#include "support/table.hpp"

namespace shockmix {
namespace {

/// What a trial's run has left.
struct TrialOutput {
  std::map<std::string, Values> fields;
  Table history;
  Json summary;
};

Values checked_field(const h5::File& file, const std::string& name, const Grid& grid) {
  if (!file.has(dataset_name(name))) throw std::runtime_error(name + " is missing");
  const h5::Dataset dataset = file.dataset(dataset_name(name));
  if (dataset.shape() != file_order(grid.cells, grid.dim)) throw std::runtime_error(name + " has another shape");
  Values values = dataset.read();
  // A solid cell has no flow.
  const Values solid = name != "solid" && file.has("solid") ? checked_field(file, "solid", grid) : Values();
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (!std::isfinite(values[n]) && (solid.empty() || solid[n] != 1))
      throw std::runtime_error(name + " is not finite");
  }
  return values;
}

TrialOutput read_output(const Case& setup, const Path& folder) {
  for (const char* name : {trial_snapshot, "history.csv", "summary.json"}) {
    if (!std::filesystem::exists(folder / name)) throw std::runtime_error(fmt::format("{} is missing", name));
  }
  TrialOutput output{{},
                     read_csv(read_text(folder / "history.csv"), history_columns(setup)),
                     Json::parse(read_text(folder / "summary.json"))};
  const h5::File file = h5::File::open(folder / trial_snapshot);
  for (const std::string& name : setup.output.fields)
    output.fields[name] = checked_field(file, name, setup.output_grid());
  if (output.history.rows.size() < 2) throw std::runtime_error("the history has no step");
  return output;
}

double largest_size(const Values& values) {
  double most = 0;
  for (const double value : values) most = max(abs(value), most);
  return most;
}

/// What a quantity's round-off is in proportion to. A gas at rest, or a liquid under no pressure, still has some.
class NaturalSizes {
 public:
  NaturalSizes(const Case& setup, const TrialOutput& output) {
    const Values &density = output.fields.at("density"), &c = output.fields.at("sound_speed");
    double stiffness = 0, length = 0;
    for (std::size_t n = 0; n < c.size(); ++n) stiffness = max(density[n] * c[n] * c[n], stiffness);
    const Grid& grid = setup.problem.grid;
    for (int axis = 0; axis < grid.dim; ++axis) length = max(length, grid.upper[axis] - grid.lower[axis]);
    const double speed = largest_size(c), mass = largest_size(output.history.column("mass"));
    // A front's speed is a difference of positions over a few steps.
    const double stride = length / largest_size(output.history.column("dt"));
    floors_ = {{"_speed", stride},
               {"_force_", stiffness * length},
               {"pressure", stiffness},
               {"velocity", speed},
               {"volume_fraction", 1},
               {"momentum", mass * speed},
               {"_centroid_", length},
               {"_lower_", length},
               {"_circulation", speed * length}};
  }

  double of(const std::string& name, const Values& values) const {
    double size = max(largest_size(values), smallest<double>);
    for (const auto& [part, floor] : floors_) {
      if (name != "sound_speed" && name.find(part) != std::string::npos) size = max(size, floor);
    }
    return size;
  }

 private:
  std::map<std::string, double> floors_;
};

/// A measurement may be missing, as NaN, if it is missing from both.
double largest_difference(const Values& expected, const Values& found) {
  double most = 0;
  for (std::size_t n = 0; n < expected.size(); ++n) {
    if (std::isnan(expected[n]) != std::isnan(found.at(n))) return infinity;
    most = max(abs(found[n] - expected[n]), most);
  }
  return most;
}

}  // namespace

double disagreement(const FieldTrial& trial, const Path& reference, const Path& tested) {
  const TrialOutput expected = read_output(trial.setup, reference), found = read_output(trial.setup, tested);
  for (const char* count : {"steps", "blocks", "fallbacks"}) {
    const Index wanted = expected.summary.at(count), got = found.summary.at(count);
    if (got != wanted) throw std::runtime_error(fmt::format("there are {} {}, in place of {}", got, count, wanted));
  }
  if (trial.falls_back && found.summary.at("fallbacks") == 0) throw std::runtime_error("no cell needed the fallback");
  if (found.history.rows.size() != expected.history.rows.size())
    throw std::runtime_error("the histories have different lengths");

  const NaturalSizes sizes(trial.setup, expected);
  std::pair<double, std::string> worst;
  const auto compare = [&](const std::string& name, const Values& wanted, const Values& got) {
    worst = std::max(worst, {largest_difference(wanted, got) / sizes.of(name, wanted), name});
  };
  for (const auto& [name, values] : expected.fields) compare(name, values, found.fields.at(name));
  for (const std::string& name : expected.history.columns)
    compare(name, expected.history.column(name), found.history.column(name));

  // This is round-off, and what some dozens of steps through a limiter make of it.
  const double limit = trial.setup.problem.scheme.single ? 1e-4 : 1e-9;
  if (!(worst.first <= limit)) {
    throw std::runtime_error(
        fmt::format("{} differs by {:.2g} of its size, and the limit is {:g}", worst.second, worst.first, limit));
  }
  return worst.first;
}

}  // namespace shockmix
