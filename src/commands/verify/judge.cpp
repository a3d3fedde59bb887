#include "commands/verify/judge.hpp"

#include <fmt/format.h>

#include "geometry/interpolation.hpp"
#include "geometry/obstacles.hpp"
#include "geometry/slabs.hpp"
#include "measure/findings.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

using Kind = Expectation::Kind;

/// Returns the field in the mirror x = y.
ReferenceField transposed(const Fields& fields) {
  const Grid& grid = fields.grid();
  if (grid.dim != 2 || grid.cells[0] != grid.cells[1])
    throw InputError(fields.setup().file + ": an asymmetry needs a square 2D grid");
  return [&fields](const std::string& field, const CellBox& box) {
    const CellBox mirror{{box.first[1], box.first[0], 0}, {box.count[1], box.count[0], 1}};
    const Values there = fields.read({field}, mirror)[0];
    Values values(box.size());
    for (Index n = 0; n < box.size(); ++n) values[n] = there[mirror.position({box.cell(n)[1], box.cell(n)[0], 0})];
    return values;
  };
}

/// Returns a statistic of a field or, given `subtracted`, of its distance from that. A fluid cell counts by its
/// widths, whatever the geometry. The result is NaN if any value is.
double statistic(const Fields& fields, const Expectation& entry, const ReferenceField& field,
                 const ReferenceField& subtracted) {
  const Grid& grid = fields.grid();
  const Obstacles* obstacles = fields.setup().problem.obstacles.get();
  double sum = 0, count = 0, least = infinity, most = -infinity;
  for_each_slab(grid.all(), [&](const CellBox& slab) {
    const Values values = field(entry.subject, slab), others = subtracted ? subtracted(entry.subject, slab) : Values();
    for (Index n = 0; n < slab.size(); ++n) {
      if (entry.within && !(entry.within->level(grid.center(slab.cell(n))) > 0)) continue;
      if (obstacles && obstacles->is_solid(fields.level(), slab.cell(n))) continue;

      const double value = subtracted ? std::abs(values[n] - others[n]) : values[n];
      const double weight = coarseness_of(grid, slab.cell(n));
      sum += weight * value;
      count += weight;
      least = min(least, value);
      most = max(most, value);
    }
  });
  if (count == 0 || std::isnan(sum)) return not_a_number;
  return entry.kind == Kind::min                                    ? least
         : entry.kind == Kind::mean || entry.kind == Kind::l1_error ? sum / count
                                                                    : most;
}

}  // namespace

const ReferenceField& Judge::reference(const Expectation& entry) {
  ReferenceField& known = references_[{entry.against, entry.radial_cells, entry.finer}];
  if (!known || entry.against == Expectation::Against::formula)
    known = make_reference(run_.simulation->setup(), entry, run_.simulation->time(),
                           run_.simulation->fields().frame().offset);
  return known;
}

double Judge::measure(const Expectation& entry) {
  const Simulation& simulation = *run_.simulation;
  const Table& history = run_.history;
  const SampledFields fields = simulation.fields();
  const ReferenceField computed = [&](const std::string& field, const CellBox& box) {
    return fields.read({field}, box)[0];
  };
  switch (entry.kind) {
    case Kind::column: return value_at(history, entry.subject, entry.time.value_or(simulation.time()));
    case Kind::change:
      return value_at(history, entry.subject, simulation.time()) / value_at(history, entry.subject, 0) - 1;
    case Kind::least: return run_.extremes_of(entry.subject).min;
    case Kind::most: return run_.extremes_of(entry.subject).max;
    case Kind::time_of_least: return run_.extremes_of(entry.subject).time_of_min;
    case Kind::time_of_most: return run_.extremes_of(entry.subject).time_of_max;
    case Kind::front_speed:
      return meaning_of(findings(simulation.setup().measure, history).front_speeds, entry.subject);
    case Kind::event: return meaning_of(findings(simulation.setup().measure, history).events, entry.subject);
    case Kind::fallbacks: return double(simulation.totals().counters.fallbacks);
    case Kind::leaked_mass: return simulation.leaked_mass();
    case Kind::l1_error:
    case Kind::max_error: return statistic(fields, entry, computed, reference(entry));
    case Kind::asymmetry: return statistic(fields, entry, computed, transposed(fields));
    case Kind::min:
    case Kind::max:
    case Kind::mean: break;
  }
  return statistic(fields, entry, computed, nullptr);
}

Verdict Judge::verdict(const Expectation& entry) {
  const double measured = measure(entry);
  if (!entry.value && !entry.exact_value) {
    const std::string wanted = entry.at_least == -infinity ? fmt::format("at most {:.6g}", entry.at_most)
                               : entry.at_most == infinity
                                   ? fmt::format("at least {:.6g}", entry.at_least)
                                   : fmt::format("{:.6g} to {:.6g}", entry.at_least, entry.at_most);
    return {measured, entry.at_least, entry.at_most, wanted};
  }
  const double value =
      entry.value ? *entry.value : statistic(run_.simulation->fields(), entry, reference(entry), nullptr);
  const double slack = entry.absolute + entry.relative * std::abs(value);
  const std::string tolerance =
      entry.relative > 0 ? fmt::format("{:.3g} %", 100 * entry.relative) : fmt::format("{:.3g}", entry.absolute);
  return {measured, value - slack, value + slack, fmt::format("{:.6g} +- {}", value, tolerance)};
}

}  // namespace shockmix
