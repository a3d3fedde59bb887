#include "commands/bench/tuner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "commands/bench/timing.hpp"
#include "geometry/slabs.hpp"
#include "run/tuning.hpp"
#include "runtime/runtime.hpp"
#include "solver/memory.hpp"
#include "solver/variant.hpp"
#include "support/screen.hpp"
#include "support/table.hpp"

namespace shockmix {
namespace {

/// A shape must beat the default by this factor, so that noise does not choose.
constexpr double least_gain = 1.02;

struct ShapeTrial {
  Tuning tuning;
  std::uint64_t fingerprint;
};

/// Equal states have equal fingerprints, even where their zeros differ in sign.
std::uint64_t fingerprint_of(const FieldAccess& field) {
  std::uint64_t hash = 0;
  const std::shared_ptr<const BlockMap> map = field.blocks();
  for (int block = 0; block < map->size(); ++block) {
    for_each_slab(map->cells(block), [&](const CellBox& slab) {
      for (const double number : field.read_raw(block, slab))
        hash = ((hash ^ hash >> 32U) + bits_of(number + 0.0)) * 0x100000001b3U;
    });
  }
  return hash;
}

/// Other work on the machine can only slow a repeat, so the fastest one counts.
ShapeTrial try_shape(const Case& setup, const LaunchShape& shape, int steps, int repeats) {
  Problem problem = setup.problem;
  problem.launch_shape = shape;
  WarmFlow flow(setup, steps, [&](const Case& given) { return Simulation(given, make_solver(problem)); });
  double seconds = infinity;
  for (int k = 0; k < repeats; ++k) seconds = min(flow.repeat(), seconds);
  return {{shape, double(problem.grid.all().size()) * steps / seconds}, fingerprint_of(flow.simulation.field())};
}

/// The default comes first.
std::vector<LaunchShape> shapes_to_try(bool quick) {
  std::vector<LaunchShape> shapes;
  for (const bool fused : {true, false}) {
    for (const int rows : quick ? std::vector{0, 16} : std::vector{0, 16, 64, 256}) shapes.push_back({fused, rows});
  }
  return shapes;
}

std::vector<Case> cases_to_tune(const Workload& workload) {
  const Case setup =
      workload.request.case_file.empty() ? workload.rippled(backend.is_gpu ? 1e7 : 1.6e6) : workload.setup;
  if (setup.problem.ranks.size() > 1) throw InputError("--tune: it times one device, so run it without a launcher");
  if (setup.problem.grid.dim == 1 || setup.problem.scheme.method != Method::split)
    throw InputError("--tune: only the method split on a 2D or 3D grid has launch shapes");
  std::vector<Case> cases;
  for (const bool single : {false, true}) {
    Case variant = setup;
    variant.problem.scheme.single = single;
    if (!variant_for(variant.problem)) continue;
    require_memory(variant.problem, "--tune", variant.problem.grid.all().size(), solver_bytes(variant.problem));
    cases.push_back(std::move(variant));
  }
  return cases;
}

}  // namespace

ExitCode tune(const Workload& workload, bool quiet) {
  const std::vector<Case> cases = cases_to_tune(workload);
  const Path folder = tuning_file(cases[0].problem).parent_path();
  std::vector<Words> table = {{"precision", "sweeps", "rows", "Mcell/s", "of the default", "choice"}};
  std::vector<Tuning> winners;
  for (const Case& setup : cases) {
    const int steps = workload.request.steps > 0 ? workload.request.steps : workload.steps_to_fill(setup);
    std::vector<ShapeTrial> trials;
    for (const LaunchShape& shape : shapes_to_try(workload.request.quick)) {
      if (!quiet) remark(fmt::format("timing {} precision, shape {}", precision_word(setup), trials.size() + 1));
      trials.push_back(try_shape(setup, shape, steps, workload.repeats));
      if (trials.back().fingerprint == trials[0].fingerprint) continue;
      remark(fmt::format("wrong answer: in {} precision, {} sweeps with {} rows change the fields",
                         precision_word(setup), shape.fused ? "fused" : "unfused", shape.rows));
      return ExitCode::failed;
    }
    const auto rate = [](const ShapeTrial& trial) { return trial.tuning.cell_updates_per_second; };
    const ShapeTrial* best =
        &*std::max_element(trials.begin(), trials.end(), [&](auto& a, auto& b) { return rate(a) < rate(b); });
    if (rate(*best) < least_gain * rate(trials[0])) best = trials.data();
    winners.push_back(best->tuning);
    for (const ShapeTrial& trial : trials) {
      const LaunchShape& shape = trial.tuning.shape;
      table.push_back({precision_word(setup), shape.fused ? "fused" : "unfused",
                       shape.rows > 0 ? std::to_string(shape.rows) : "default",
                       fmt::format("{:.1f}", rate(trial) / 1e6), fmt::format("{:.2f}", rate(trial) / rate(trials[0])),
                       &trial == best ? "best" : ""});
    }
  }
  fmt::print("Launch shapes on {}, all of which give the same fields\n{}\n", device_name(), table_text(table, 3));
  if (workload.request.quick) {
    fmt::print("A quick run is too short to measure a device, so nothing was kept.\n");
    return ExitCode::done;
  }
  for (std::size_t k = 0; k < cases.size(); ++k) keep_tuning(cases[k].problem, winners[k]);
  fmt::print("Later {}D runs on this device take the best. They are kept in {}\n", cases[0].problem.grid.dim,
             folder.string());
  return ExitCode::done;
}

}  // namespace shockmix
