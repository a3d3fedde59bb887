#include "commands/selftest/trials.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/read_case.hpp"
#include "case/shipped.hpp"
#include "case/words.hpp"
#include "commands/bench/workload.hpp"
#include "ranks/world.hpp"
#include "solver/variant.hpp"

namespace shockmix {
namespace {

const std::string main_job = "helium-cylinder";

// The shock starts beside the bubble, so that it crosses it in a few steps. Each grid needs several teams along x.
const Words struck = {"initial.2.shock.at=0.251", "materials.air.cv=720", "materials.helium.cv=2440"};
const Words in_plane = concat(struck, Words{"grid.cells=[131,13]"});
const Words in_space = concat(
    struck, Words{R"(grid={"lower":[0.18,0,0],"upper":[0.28,0.04,0.03],"cells":[25,9,7]})", "boundaries.z=wall",
                  "initial.1.ball.center=[0.225,0,0]", R"(measure={"regions":{"bubble":{"material":"helium"}}})"});

const std::string real_gas = R"(materials.helium={"eos":"van-der-waals","gamma":1.6,"a":5,"b":1e-3})";
const std::string guarded = R"(scheme={"relaxation":"pressure","sharpen":"thinc","safeguards":"on","shock_fix":"on"})";

const std::string stretched = R"(grid.stretch={"x":{"core":[0.15,0.3],"ratio":1.2},"y":{"core":[0,0.03]}})";

const Words diffusive = {"materials.air.viscosity=0.5", "materials.helium.viscosity=0.2",
                         "materials.air.conductivity=300"};

// Two streams part so fast that Roe's solver leaves a negative pressure between them.
const Words torn_apart = {
    "model=mixture-van-der-waals",
    "scheme.method=split",
    "scheme.solver=roe",
    "grid.cells=[67,7]",
    "measure=null",
    R"(initial=[{"material":"air","density":1.2,"pressure":1e5,"velocity":["x < 0.2 ? -1200 : 1300",50]}])"};

class TrialList {
 public:
  explicit TrialList(const TrialRequest& request)
      : common_(concat(request.settings, Words{fmt::format("time.max_steps={}", request.steps), "expect=null",
                                               R"(output={"snapshots":1,"images":[],"checkpoint_seconds":0})"})) {}

  FieldTrial& add(const std::string& label, const std::string& name, const Words& settings,
                  const Words& more_fields = {}) {
    const Words fields =
        concat(Words{"density", "pressure", "velocity", "volume_fraction", "sound_speed"}, more_fields);
    const Words all = concat(settings, common_, Words{fmt::format("output.fields=[{}]", fmt::join(fields, ","))});
    return trials.emplace_back(FieldTrial{label, name, all, load_case(name, all)});
  }

  void add_features() {
    add("main job", main_job, {"grid.cells=[200,20]"});
    add("several tiles", main_job, concat(struck, Words{"grid.cells=[530,40]"}));
    add("one material", main_job,
        concat(in_plane, Words{"materials.helium=null", "initial.1.material=air", "measure=null"}));
    add("single precision", main_job, concat(in_plane, Words{"scheme.precision=single"}));
    add("single precision with relaxation", main_job, concat(in_plane, Words{"scheme.precision=single", guarded}));
    add("single precision with the general closure", main_job,
        concat(in_plane, Words{"scheme.precision=single", guarded, real_gas}));
    add("unfused sweeps", main_job, concat(struck, Words{"grid.cells=[530,40]", "boundaries.y=open"}));
    add("THINC", main_job, concat(in_plane, Words{"scheme.sharpen=thinc"}));
    add("general closure", main_job, concat(in_plane, Words{real_gas}));
    add("three materials", main_job,
        concat(in_plane, Words{"materials.r22=r22", "initial.1.share=0.8",
                               R"(initial.3={"ball":{"center":[0.22,0.03],"radius":0.01},"material":"r22",)"
                               R"("density":3.9,"pressure":101325})"}));
    add("order 5", main_job, concat(struck, Words{"grid.cells=[530,40]", "scheme.order=5"}));
    add("order 5 in 3D and single precision", main_job,
        concat(in_space, Words{"scheme.order=5", "scheme.precision=single"}));
    add("order 5 with relaxation", main_job, concat(in_plane, Words{guarded, "scheme.order=5", "parameters.mach=3"}));
    add("axial symmetry and regions", "helium-sphere-axisymmetric", {"grid.cells=[100,20]"});
    add("diffusion", main_job, concat(in_plane, diffusive, Words{"physics.diffusivity=0.01", "boundaries.y=no-slip"}));
    add("diffusion and surface tension in 3D", main_job,
        concat(in_space, diffusive, Words{"physics.surface_tension=100", real_gas, "materials.helium.cv=2440"}));
    add("surface tension with axial symmetry", "oscillating-drop",
        {"grid.geometry=axisymmetric", "materials.liquid.viscosity=0.01", "scheme.order=5"});
    add("gravity", "rayleigh-taylor", {"grid.cells=[12,40]"});
    add("driven inflow", "sod",
        {R"j(boundaries.x=[{"kind":"inflow","state":{"material":"gas","density":"1 + t","pressure":"2 + t"}},"wall"])j"});
    add("a stretched grid", main_job, concat(in_plane, Words{stretched}));
    add("a stretched grid with order 5", main_job, concat(in_plane, Words{stretched, "scheme.order=5"}));
    add("a stretched grid in 3D", main_job, concat(in_space, Words{R"(grid.stretch.z={"core":[0,0.02],"ratio":1.2})"}));
    add("an obstacle, a source, a wave and a patch", main_job,
        concat(
            in_plane,
            Words{
                R"(obstacles.o={"ball":{"center":[0.27,0.04],"radius":0.02}})",
                R"(sources.s={"point":[0.2,0.02],"volume_rate":{"times":[0,1e-4],"values":[0,9]}})",
                R"(boundaries.x=[{"kind":"wall","patches":[{"kind":"open","where":"0.02 - y","wave":"1e9*t"}]},"open"])"}));
    add("integrals, a profile and the largest pressure", main_job,
        concat(
            in_plane,
            Words{
                R"(measure={"region_steps":2,"integrals":{"a":{"of":"vorticity^2 + x*temperature","where":"x - 0.2"}},)"
                R"("profiles":{"b":{"of":"speed","along":"y","integrals":{"b":"mean"}}}})"}),
        {"max_pressure"});
    add("a frame that follows", main_job, concat(in_plane, Words{"frame.follow=helium", "initial.1.velocity=[50,0]"}));
    add("relaxation and the shock fix", main_job, concat(in_plane, Words{guarded, "parameters.mach=3"}));
    add("relaxation with the general closure", main_job, concat(in_plane, Words{guarded, real_gas}));
    add("relaxation and an open side with a centre", "underwater-charge",
        {"grid.upper=[0.07]", "grid.cells=[70]", "measure=null", "boundaries=null"});
    add("the entropy fix beside a state with no density", "sod",
        {"model=mixture-van-der-waals", "scheme.method=split", "scheme.solver=roe",
         R"(initial=[{"material":"gas","density":"x < 0.5 ? 1 : 10","pressure":"x < 0.5 ? 0.4 : 1",)"
         R"("velocity":["x < 0.5 ? 0.2 : 1.4"]}])"});
    add("Wood's speeds", "bubbly-tube", {});
    add("1D", "sod", {});
    add("3D", main_job, in_space);
    if (can_refine()) add("refinement", main_job, concat(struck, Words{"grid.cells=[66,8]", "refine.levels=2"}));
    add("fallback", main_job, torn_apart).falls_back = true;
  }

  /// The fluxes of the Runge-Kutta method share their kernels, so one of them stands for all in 3D. The first pairing
  /// is the main job's, which add_features() tries in 3D.
  void add_pairings(bool in_3d) {
    const Variant* last = nullptr;
    for (const Pairing& pairing : pairings()) {
      const Variant& variant = *pairing.variant;
      const std::string model = variant.model->name, method = word_for(method_words, variant.method);
      const std::string label = fmt::format("{} {} {}", model, method, pairing.solver);
      const Words scheme = {"model=" + model, "scheme.method=" + method, "scheme.solver=" + pairing.solver};
      add(label, main_job, concat(in_plane, scheme));
      const bool is_new = last && (variant.method == Method::split || last->plan != variant.plan);
      if (in_3d && is_new) add(label + " in 3D", main_job, concat(in_space, scheme));
      last = &variant;
    }
  }

  void add_shipped_cases() {
    constexpr double most_cells = 4000;
    for (const std::string& name : shipped_cases()) {
      const Grid grid = load_case(name, {"refine=null"}).problem.grid;
      const bool refined = ends_with(name, "-refined");
      if (refined && !can_refine()) continue;
      const double cells = refined ? most_cells / (grid.dim == 2 ? 4 : 8) : most_cells;
      add(name, name, double(grid.all().size()) > cells ? Words{cells_setting(grid, cells)} : Words{});
    }
  }

  std::vector<FieldTrial> trials;

 private:
  static bool can_refine() { return !mpi_version().empty(); }

  Words common_;
};

}  // namespace

std::vector<FieldTrial> field_trials(const TrialRequest& request) {
  TrialList list(request);
  for (const std::string& name : request.cases) list.add(name, name, {});
  if (!request.cases.empty()) return list.trials;
  list.add_features();
  list.add_pairings(!request.quick);
  if (request.quick) return list.trials;
  // With both at once, this flow makes 1e-9 of a change in the last bit of its pressure, on a CPU too.
  list.add("relaxation in 3D", main_job, concat(in_space, Words{guarded, "scheme.safeguards=off"}));
  list.add("the safeguards in 3D", main_job, concat(in_space, Words{guarded, "scheme.relaxation=none"}));
  list.add("relaxation with the general closure in 3D", main_job, concat(in_space, Words{guarded, real_gas}));
  list.add("main job at full size", main_job, struck);
  list.add_shipped_cases();
  return list.trials;
}

}  // namespace shockmix
