// This is the module shockmix._core, which python/shockmix wraps, and whose types are in _core.pyi there.
#include <fmt/format.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "case/document.hpp"
#include "case/read_case.hpp"
#include "io/storage/format.hpp"
#include "python/arrays.hpp"
#include "ranks/launcher.hpp"
#include "run/run.hpp"
#include "support/error.hpp"
#include "support/screen.hpp"

namespace shockmix::python {
namespace {

/// This is a case's file or name, its text unless that is to be read from there, and the settings.
using CaseSource = std::tuple<Path, std::optional<std::string>, Words>;

Case read(const CaseSource& source) {
  const auto& [file, text, settings] = source;
  if (!text) return load_case(file, settings, Ranks::world());
  Document document = Document::parse(*text, file);
  document.lines.clear();  // A dict has none.
  return read_case(std::move(document), settings);
}

/// Returns what `work` does, as a call() that has nothing to report.
template <class F> auto ask(const F& work) {
  decltype(work()) answer{};
  call([&](const auto&) { answer = work(); });
  return answer;
}

std::pair<Path, std::string> load(const CaseSource& source) {
  return ask([&] {
    const Case setup = read(source);
    return std::pair(Path(setup.file), setup.resolved);
  });
}

Path run(const CaseSource& source, const std::optional<Path>& folder, bool overwrite, bool resume, int device,
         nb::handle progress) {
  RunOptions options{folder, overwrite, resume, RunOptions::Report::warnings};
  const auto work = [&](const auto& report) {
    if (overwrite && resume) throw InputError("overwrite excludes resume");
    options.progress = report;
    const Case setup = prepare_run(read(source), options);
    attach(device);
    const bool has_stopped = run_case(setup, options).stopped;
    share_interruption();
    if (has_stopped) remark("the run has stopped at time.max_wall_seconds; resume=True goes on from its checkpoint");
  };
  call(work, progress);
  return *options.folder;
}

/// This is a run with no files, together with its case.
class Flow {
 public:
  Flow(const CaseSource& source, int device) {
    call([&](const auto&) {
      auto setup = std::make_unique<Case>(read(source));
      device_ = attach(device);
      RunOptions options;
      options.report = RunOptions::Report::warnings;
      options.progress = [this](double done) { report_(done); };
      auto started = std::make_unique<Run>(*setup, options);
      share_interruption();
      setup_ = std::move(setup);
      run_ = std::move(started);
    });
  }
  Flow(const Flow&) = delete;
  Flow& operator=(const Flow&) = delete;
  ~Flow() {
    between_calls([&] {
      run_.reset();
      setup_.reset();
    });
  }

  void advance(std::optional<double> to, std::optional<Index> steps, nb::handle progress) {
    const auto work = [&](const auto& report) {
      if (breakdown_) throw Breakdown(*breakdown_);
      if (const double now = simulation().time(); to && !(*to >= now))
        throw InputError(fmt::format("to must be at least the present time, {}, got {}", now, *to));
      if (steps && *steps < 0) throw InputError(fmt::format("steps must be at least 0, got {}", *steps));
      report_ = report;
      try {
        run_->advance(to.value_or(infinity),
                      simulation().step() + min(steps.value_or(INT64_MAX), INT64_MAX - simulation().step()));
      } catch (const Breakdown& breakdown) {
        breakdown_ = breakdown.what();
        throw;
      }
      share_interruption();
    };
    call(work, progress);
  }

  std::tuple<double, Index, bool> clock() const {
    return ask([&] { return std::tuple(simulation().time(), simulation().step(), simulation().finished()); });
  }

  nb::object field(const std::string& name) const {
    const Grid grid = setup_->output_grid();
    Values values = ask([&] {
      const Words names = field_names(setup_->problem, setup_->materials);
      if (!contains(names, name))
        throw InputError(fmt::format("there is no field \"{}\"; {}", name, advice(name, names)));
      const SampledFields fields = whole_state().fields();
      if (!fields.can_read({name})) throw InputError(fmt::format("{} is kept only if output.fields names it", name));
      return std::move(fields.read({name}, grid.all())[0]);
    });
    return array_of(std::move(values), file_order(grid.cells, grid.dim));
  }

  std::vector<nb::object> coordinates() const {
    const Grid grid = ask([&] { return whole_state().fields().grid(); });
    std::vector<nb::object> axes;
    for (int axis = 0; axis < grid.dim; ++axis) {
      Values centers;
      for (int i = 0; i < grid.cells[axis]; ++i) centers.push_back(grid.center(axis, i));
      axes.push_back(array_of(std::move(centers), {grid.cells[axis]}));
    }
    return axes;
  }

  nb::object state() const {
    const auto [view, map] =
        ask([&] { return std::pair(whole_state().field().view(), simulation().field().blocks()); });
    return array_of(view, *map, device_);
  }

  /// This is a level, a first cell and the numbers of cells.
  using Block = std::tuple<int, std::vector<Index>, std::vector<Index>>;
  std::vector<Block> blocks() const {
    const std::shared_ptr<const BlockMap> map = ask([&] { return simulation().field().blocks(); });
    const int dim = map->grid().dim;
    std::vector<Block> own;
    for (int block = map->first_own(); block < map->end_own(); ++block)
      own.emplace_back(map->leaf(block).level, file_order(map->cells(block).first, dim),
                       file_order(map->cells(block).count, dim));
    return own;
  }

  std::pair<Words, std::vector<Values>> history() const {
    return ask([&] { return std::pair(run_->result().history.columns, run_->result().history.rows); });
  }

 private:
  Simulation& simulation() const { return *run_->result().simulation; }
  Simulation& whole_state() const {
    if (!breakdown_) simulation().preview(true);
    return simulation();
  }

  std::unique_ptr<Case> setup_;
  std::unique_ptr<Run> run_;
  std::function<void(double)> report_;
  std::optional<std::string> breakdown_;
  int device_ = 0;
};

}  // namespace
}  // namespace shockmix::python

NB_MODULE(_core, module) {  // NOLINT: The names in this macro are nanobind's.
  using namespace shockmix;
  using namespace shockmix::python;
  nb::set_leak_warnings(false);  // A script may well end while it holds a simulation.
  add_exceptions(module);
  nb::module_::import_("atexit").attr("register")(nb::cpp_function(leave_other_threads));
  module.attr("version") = SHOCKMIX_VERSION;
  module.attr("format_version") = format_version;
  module.def(
      "rank", [] { return launch().rank; },
      "Returns this process's number among those that mpirun has started, or 0 if it runs alone.");
  module.def("load", load);
  module.def("run", run, nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  nb::class_<Flow>(module, "Flow")
      .def(nb::init<const CaseSource&, int>())
      .def("advance", &Flow::advance, nb::arg().none(), nb::arg().none(), nb::arg().none())
      .def("clock", &Flow::clock)
      .def("field", &Flow::field)
      .def("coordinates", &Flow::coordinates)
      .def("state", &Flow::state)
      .def("blocks", &Flow::blocks)
      .def("history", &Flow::history);
}
