#include "integrator/integrator.hpp"

#include <algorithm>

#include "domain/domain_access.hpp"
#include "shockmix/kernels/diagnostics_kernel.hpp"
#include "solver/variant.hpp"

namespace shockmix {
namespace {

/// Staggered sweeps have a time of their own for such a stage.
template <class Real> bool is_along_x(const Stage<Real>& stage) {
  return stage.op->footprint().first_axis == 0 && stage.kind != Stage<Real>::Kind::pass;
}

}  // namespace

template <class Real> Integrator<Real>::Integrator(Domain<Real>& domain, Fixtures<Real>& fixtures, Step<Real> step)
    : domain_(domain),
      fixtures_(fixtures),
      problem_(domain.problem()),
      step_(std::move(step)),
      shape_(step_.kernels->shape()),
      reductions_(shape_.n_sums, step_.diffusion.has_value(),
                  int(step_.all_stages().size()) + 1 + (step_.diffusion ? Clock::most_passes : 0)),
      quiet_map_(domain.mesh(), shape_.momentum) {
  // The ranks plan their exchanges together, so all must go through the operators in one order.
  for (const Stage<Real>* stage : step_.all_stages()) {
    if (work_.try_emplace(stage->op.get()).second) operators_.push_back(stage->op.get());
  }
}

template <class Real> void Integrator<Real>::advance(const Batch& batch, std::vector<Totals>& steps) {
  const Clock& clock = batch.clock;
  if (domain_.take_edit()) wake_all_cells();
  if (domain_.has_stirred_sides()) wake_all_cells();
  if (quiet_totals_ && clock.passes > planned_passes_) steps_to_plan_ = 0;
  if (skips() && steps_to_plan_ == 0) skip_quiet_cells(clock.time, clock.passes);
  const int count = min(min(batch.most_steps, steps_ahead_), skips() ? steps_to_plan_ : Batch::longest);
  steps_ahead_ = min(2 * steps_ahead_, Batch::longest);
  if (count > 1) return run_ahead(batch, count, steps);

  Substeps remaining = whole_step(clock.step, clock.passes);
  count_step();
  open_step(clock);
  const ReductionResult result = try_substeps(remaining, clock);
  steps.push_back(complete_step(remaining, result, clock));
}

template <class Real> void Integrator<Real>::run_ahead(const Batch& batch, int count, std::vector<Totals>& steps) {
  Clock clock = batch.clock;
  const ReductionResult quiet = quiet_totals_.value_or(ReductionResult());
  for (int place = 0; place < count; ++place) {
    const Substeps all = whole_step(clock.step + place, clock.passes);
    open_step(clock, place > 0);
    const int rows = close_step(*all.back(), queue(all, all.size(), clock, place > 0), clock, place > 0);
    const bool is_last = place + 1 == count;
    reductions_.add_up(rows, {place, is_last, clock, quiet.max_rate, quiet.diffusion_rate, batch.alarm_rate});
    if (!is_last && batch.between) batch.between(place);
  }
  const bool looks = skips() && count == steps_to_plan_;
  if (looks) look_for_quiet_cells(clock.time);  // Sides that let cells be skipped do not depend on the time.
  Kokkos::fence();
  has_looked_ = looks && reductions_.result(count - 1);

  // The steps after a pause have done nothing but swap the copies, which is undone.
  int taken = count;
  for (; !reductions_.result(taken - 1); --taken) {
    const Substeps all = whole_step(clock.step + taken - 1, clock.passes);
    for (auto substep = all.rbegin(); substep != all.rend(); ++substep)
      domain_.swap_with_state((*substep)->stages.back().to);
  }
  for (int place = 0; place < taken; ++place) {
    Substeps remaining = whole_step(clock.step, clock.passes);
    count_step();
    const ReductionResult result = settle(remaining, remaining.size(), reductions_.result(place).value());
    steps.push_back(complete_step(remaining, result, clock));
    clock.tick(result.max_rate, result.diffusion_rate);
  }
}

template <class Real> Totals Integrator<Real>::catch_up(double t, double lag, int sweeps) {
  for (int left = sweeps; left > 0; --left) {
    // Toward the margin round the quiet cells, the sweep counts as a step.
    if (!skips()) wake_all_cells();
    else if (steps_to_plan_ == 0) skip_quiet_cells(t, 1);
    if (quiet_totals_) steps_to_plan_ = max(steps_to_plan_ - 1, 0);
    Clock along_x{0, t};
    along_x.lag = lag * left / sweeps;
    along_x.dt_x = lag / sweeps;
    open_step(along_x);
    for (const Substep<Real>& substep : step_.catching_up)
      advance_with_fallback(substep, Clock::over(t - along_x.lag, along_x.dt_x), 0);
    fixtures_.after(queued(along_x, false, 0));
    has_looked_ = false;
  }
  return take_totals();
}

template <class Real> std::optional<Totals> Integrator<Real>::preview(double t, double lag) {
  const Counters before = counters_;
  bool has_succeeded = true;
  wake_all_cells();
  try {
    for (const Substep<Real>& substep : step_.catching_up)
      advance_with_fallback(substep, Clock::over(t - lag, lag), most_halvings);
  } catch (const BadCell&) {
    has_succeeded = false;
  }
  counters_ = before;
  return has_succeeded ? std::optional(take_totals()) : std::nullopt;
}

template <class Real> typename Integrator<Real>::Substeps Integrator<Real>::whole_step(Index number, int passes) const {
  Substeps all;
  for (const Substep<Real>& substep : step_.substeps_of(number)) all.push_back(&substep);
  if (step_.diffusion) all.insert(all.end(), passes, &*step_.diffusion);
  return all;
}

template <class Real> void Integrator<Real>::count_step() {
  counters_.cell_updates += computed_cells_;
  steps_to_plan_ = max(steps_to_plan_ - 1, 0);
}

template <class Real>
int Integrator<Real>::queue(const Substeps& substeps, std::size_t count, const Clock& clock, bool runs_ahead) {
  int slot = 0;
  for (std::size_t n = 0; n < count; ++n) {
    const std::vector<Stage<Real>>& stages = substeps[n]->stages;
    for (const Stage<Real>& stage : stages) {
      const bool is_last = &stage == &stages.back();
      run(stage, clock, {slot++, is_last && n + 1 == substeps.size(), !is_last, runs_ahead});
    }
    domain_.swap_with_state(stages.back().to);
  }
  return slot;
}

template <class Real> QueuedStep Integrator<Real>::queued(const Clock& clock, bool runs_ahead, int slot) const {
  return {clock, runs_ahead ? reductions_.clock() : nullptr, reductions_.slot(slot)};
}

/// The largest pressures take in a state only now, when no fallback can change it.
template <class Real> void Integrator<Real>::open_step(const Clock& clock, bool runs_ahead) {
  raise_max_pressure(reductions_.slot(0), false);
  fixtures_.before(queued(clock, runs_ahead, 0));
}

template <class Real> void Integrator<Real>::raise_max_pressure(const ReductionSlot& slot, bool is_first) const {
  if (!problem_.keeps_max_pressure) return;
  domain_.kernels().raise_max_pressure({domain_.state(), domain_.max_pressure(), awake_cells_.all(), slot, is_first});
}

template <class Real>
int Integrator<Real>::close_step(const Substep<Real>& last, int stages, const Clock& clock, bool runs_ahead) {
  fixtures_.after(queued(clock, runs_ahead, stages));
  const Work& work = work_.at(last.stages.back().op.get());
  queue_diagnostics(work.counted_later, reductions_.slot(stages - 1, work.all.size()));
  return work.all.size() + work.counted_later.size();
}

template <class Real>
ReductionResult Integrator<Real>::settle(Substeps& substeps, std::size_t count, ReductionResult result) {
  if (count == substeps.size() && quiet_totals_) result.add(*quiet_totals_);
  result = result.over(problem_.ranks);
  int stages = 0;
  for (std::size_t n = 0; n < count; ++n) stages += int(substeps[n]->stages.size());
  for (; result.has_failed() && stages > result.failed_stage; stages -= int(substeps[count]->stages.size()))
    domain_.swap_with_state(substeps[--count]->stages.back().to);
  for (int stage = 0; stage < stages; ++stage) counters_.floored += Index(result.floored[stage]);
  substeps.erase(substeps.begin(), substeps.begin() + std::ptrdiff_t(count));
  return result;
}

template <class Real> ReductionResult Integrator<Real>::try_substeps(Substeps& substeps, const Clock& clock) {
  // A failure halts the later stages of its own rank alone. The others must hear of it before they overwrite the input.
  const std::size_t count = problem_.ranks.size() == 1 ? substeps.size() : 1;
  for (;;) {
    const int stages = queue(substeps, count, clock);
    const bool ends_step = count == substeps.size();
    // The fixtures act only once, so every rank must first have come through.
    ReductionResult result;
    if (ends_step && problem_.ranks.size() > 1 && !fixtures_.is_empty()) result = reductions_.read();
    if (result.floored.empty() || !result.over(problem_.ranks).has_failed()) {
      const std::vector<double> floored = result.floored;
      result = reductions_.read(ends_step ? close_step(*substeps.back(), stages, clock) : 0);
      if (!floored.empty()) result.floored = floored;
    }
    result = settle(substeps, count, result);
    if (substeps.empty() || result.has_failed()) return result;
  }
}

template <class Real>
Totals Integrator<Real>::complete_step(Substeps& remaining, ReductionResult result, const Clock& clock) {
  while (result.has_failed()) {
    steps_ahead_ = 1;  // One failure is often followed by more, each of which would waste the rest of its batch.
    wake_all_cells();  // Half steps would outrun the margin round the quiet cells.
    const Substep<Real>& failed = *remaining.front();
    auto place = remaining.erase(remaining.begin());
    for (const Substep<Real>& other : failed.instead) place = remaining.insert(place, &other) + 1;
    if (failed.instead.empty()) advance_with_fallback(failed, clock, 0);
    if (failed.instead_is_fallback) ++counters_.fallbacks;
    if (remaining.empty()) {
      fixtures_.after(queued(clock, false, 0));
      return take_totals();
    }
    result = try_substeps(remaining, clock);
  }
  return totals_of(result);
}

template <class Real>
void Integrator<Real>::advance_with_fallback(const Substep<Real>& substep, const Clock& clock, int halvings) {
  Index floored = 0;
  for (const Stage<Real>& stage : substep.stages) {
    run(stage, clock, {});
    const ReductionResult result = reductions_.read().over(problem_.ranks);
    floored += Index(result.floored[0]);
    const bool may_heat = problem_.scheme.safeguards && halvings >= halvings_before_heat;
    if (!result.has_failed() || repair(stage, clock, may_heat)) continue;
    if (halvings == most_halvings) throw find_bad_cell(domain_, domain_.copy(stage.to));
    ++counters_.fallbacks;
    wake_all_cells();
    const double half = (clock.*stage.length) / 2;
    const double start =
        stage.kind == Kind::pass ? clock.time + clock.dt - 2 * half : clock.time_at(0, is_along_x(stage));
    for (const double time : {start, start + half})
      advance_with_fallback(substep, Clock::over(time, half), halvings + 1);
    return;
  }
  counters_.floored += floored;
  domain_.swap_with_state(substep.stages.back().to);
}

template <class Real> bool Integrator<Real>::repair(const Stage<Real>& stage, const Clock& clock, bool may_heat) {
  const Field<Real>& troubled = domain_.clear_troubled();
  for (Index marked = 0;;) {
    const TroubledCounts counts = domain_.mark_troubled(domain_.copy(stage.to), may_heat);
    if (counts.stuck > 0) return false;
    if (counts.fresh == 0) {
      counters_.fallbacks += marked;
      counters_.heated += counts.heated;
      return true;
    }
    marked += counts.fresh;
    run(stage, clock, {}, &troubled);
    reductions_.read();  // This forgets what the kernels have reported again.
  }
}

template <class Real> void Integrator<Real>::run(const Stage<Real>& stage, const Clock& clock, const Role& role,
                                                 const Field<Real>* troubled) const {
  const Operator<Real>& op = *stage.op;
  const Footprint footprint = op.footprint();
  KernelArgs<Real> args = common_args();
  args.from = domain_.copy(stage.from);
  args.to = domain_.copy(stage.to);
  args.weight = stage.weight;
  const Clock* on_device = role.runs_ahead ? reductions_.clock() : nullptr;
  args.dt_x = {clock.dt_x, on_device ? &on_device->dt_x : nullptr};
  args.dt = {clock.*stage.length, on_device ? &(on_device->*stage.length) : nullptr};
  args.axis = footprint.last_axis;
  if (stage.kind != Kind::curvature) args.records = domain_.flux_register().clear_records();
  args.reductions = reductions_.slot(role.slot);
  args.takes_totals = role.takes_totals;
  args.defer_check = role.defer_check;

  const TileList& tiles = work_.at(&op).all;
  const auto apply = [&](const Tiles& part) {
    args.tiles = part;
    if (part.size > 0) op.apply(args);
  };
  const bool along_x = is_along_x(stage);
  const Instant time{clock.time_at(stage.time_share, along_x), on_device, stage.time_share, along_x, args.reductions};
  domain_.fill_ghosts(args.from, footprint, time, [&] { apply(tiles.early()); });
  apply(tiles.late());
  if (stage.kind == Kind::curvature) return domain_.fill_curvature_ghosts();
  if (troubled) op.apply_first_order(args, *troubled);
  for (int axis = footprint.first_axis; axis <= footprint.last_axis; ++axis) {
    domain_.flux_register().reflux(
        axis, [&](const auto& faces) { op.average_fine_fluxes(args, faces); },
        [&](const auto& faces) { op.correct_coarse_cells(args, faces); });
  }
}

template <class Real> KernelArgs<Real> Integrator<Real>::common_args() const {
  const Scheme& scheme = problem_.scheme;
  KernelArgs<Real> args;
  args.start = domain_.state().data.data;
  args.options = {problem_.grid.geometry, scheme.limiter,   scheme.sharpen,
                  scheme.min_pressure,    problem_.gravity, problem_.surface_tension};
  args.curvature = domain_.curvature();
  args.blocks = span_of(domain_.mesh().blocks);
  return args;
}

template <class Real> void Integrator<Real>::queue_diagnostics(const TileList& tiles, const ReductionSlot& slot) const {
  KernelArgs<Real> args = common_args();
  args.from = domain_.state();
  args.axis = shape_.axes - 1;
  args.tiles = tiles.all();
  args.reductions = slot;
  if (!step_.diffusion) return domain_.kernels().diagnose(args, step_.courant_rule);
  args.takes_totals = true;
  step_.diffusion->stages.front().op->apply(args);
}

template <class Real> ReductionResult Integrator<Real>::diagnose(const TileList& tiles) {
  reductions_.reserve(tiles.size());
  queue_diagnostics(tiles, reductions_.slot(0));
  return reductions_.read(tiles.size());
}

template <class Real> Totals Integrator<Real>::take_totals() {
  const ReductionResult result = diagnose(all_cells_).over(problem_.ranks);
  if (result.has_failed()) throw find_bad_cell(domain_, domain_.state());
  return totals_of(result);
}

template <class Real> Totals Integrator<Real>::totals_of(const ReductionResult& result) {
  Totals totals;
  counters_.leaked += fixtures_.take_leak();
  totals.counters = counters_;
  totals.max_rate = result.max_rate;
  totals.diffusion_rate = result.diffusion_rate;
  totals.max_pressure = result.max_pressure;
  const int count = problem_.materials.count, dim = problem_.grid.dim;
  const double *mass = result.sums.data(), *volume = mass + shape_.n_masses, *momentum = volume + shape_.n_materials;
  for (int k = 0; k < shape_.n_masses; ++k) totals.mass += mass[k];
  if (conserves_each_mass(problem_)) totals.masses.assign(mass, mass + min(count, shape_.n_masses));
  totals.volumes.assign(volume, volume + count);
  std::copy_n(momentum, dim, totals.momentum.at);
  totals.energy = momentum[dim];
  if (const double* beyond = momentum + dim + 1; beyond < mass + shape_.n_sums)
    totals.volumes_beyond_range.assign(beyond, beyond + count);
  return totals;
}

template <class Real> void Integrator<Real>::blocks_changed() {
  const Mesh& mesh = domain_.mesh();
  fixtures_.blocks_changed();
  all_cells_.assign(fixtures_.fluid_in(mesh.whole_blocks()), diagnostics_tiles);
  compute_only(mesh.whole_blocks());
  const auto lets_skip = [](const Operator<Real>* op) { return op->keeps_uniform_state(); };
  may_skip_ = problem_.scheme.skip_quiet && std::all_of(operators_.begin(), operators_.end(), lets_skip) &&
              QuietMap::steps(*mesh.map, step_.radius()) > 1;
  const auto is_restless = [&](const Tile& patch) {
    return fixtures_.are_near(mesh.level_of(patch), mesh.cells_of(patch));
  };
  if (may_skip_) quiet_map_.blocks_changed(is_restless);
  has_looked_ = false;
  steps_to_plan_ = 0;  // A regrid only copies what is uniform, and any other change is an edit.
}

template <class Real> void Integrator<Real>::compute_only(const std::vector<Tile>& boxes) {
  for (const Operator<Real>* op : operators_) {
    const Footprint footprint = op->footprint();
    Work& work = work_.at(op);
    const bool may_take_totals = footprint.last_axis >= min(shape_.axes - 1, 1);
    std::vector<Tile> later;
    domain_.cut(work.all, boxes, op->tile_shape(), footprint, [&](const Tile& tile) {
      const Block& block = domain_.mesh().on_host[tile.block];
      if (!may_take_totals ||
          !(is_refluxed(block, {footprint.first_axis, footprint.last_axis}) || fixtures_.lie_in(tile)))
        return false;
      later.push_back(tile);
      return true;
    });
    if (may_take_totals) work.counted_later.assign(fixtures_.fluid_in(later), diagnostics_tiles);
    reductions_.reserve(work.all.size() + work.counted_later.size());
  }
  if (problem_.keeps_max_pressure) awake_cells_.assign(boxes, diagnostics_tiles);
  std::vector<double> cells = {0};
  for (const Tile& box : boxes) cells[0] += double(box.cells.size());
  problem_.ranks.sum(cells);
  computed_cells_ = cells[0];
  quiet_totals_.reset();
}

template <class Real> void Integrator<Real>::look_for_quiet_cells(double t) {
  domain_.fill_sides(t);
  quiet_map_.look_at(domain_.state());
}

/// Chooses the cells that the next few steps compute. The others are the same in both copies, and are counted once.
template <class Real> void Integrator<Real>::skip_quiet_cells(double t, int passes) {
  planned_passes_ = passes;
  steps_to_plan_ = QuietMap::steps(*domain_.mesh().map, step_.radius() + (step_.diffusion ? passes : 0));
  if (steps_to_plan_ < 2) {  // The passes outrun the margin. They may be fewer after a while.
    wake_all_cells();
    steps_to_plan_ = Batch::longest;
    return;
  }
  if (!std::exchange(has_looked_, false)) {
    look_for_quiet_cells(t);
    Kokkos::fence();
  }
  if (!quiet_map_.update(domain_.state(), domain_.copy(1))) return;
  compute_only(quiet_map_.boxes(false));
  quiet_cells_.assign(fixtures_.fluid_in(quiet_map_.boxes(true)), diagnostics_tiles);
  quiet_totals_ = diagnose(quiet_cells_);
}

/// One whole step passes before cells are skipped again, so that the operators' own arithmetic has relaxed each.
template <class Real> void Integrator<Real>::wake_all_cells() {
  steps_to_plan_ = 1;
  has_looked_ = false;
  if (!quiet_totals_) return;
  quiet_map_.wake_all();
  compute_only(domain_.mesh().whole_blocks());
}

template class Integrator<double>;
template class Integrator<float>;

}  // namespace shockmix
