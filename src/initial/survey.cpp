#include "initial/survey.hpp"

#include <algorithm>

#include "initial/lattice.hpp"
#include "initial/painter.hpp"
#include "solver/side_states.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

constexpr double most_points = 2000, most_work = 4e5;

double bulk_modulus_of(const Materials& materials, const Primitive& state) {
  return state.density() * square(sound_speed(materials, state));
}

/// Returns the part of the volume that is not the main material's.
double impurity(const Primitive& state) {
  return 1 - *std::max_element(state.fraction.at, state.fraction.at + max_materials);
}

class Surveyor {
 public:
  Surveyor(const Problem& problem, const std::vector<Region>& regions)
      : grid_(problem.grid),
        materials_(problem.materials),
        regions_(regions),
        painter_(grid_, materials_, regions),
        finest_(grid_.at_level(problem.refine.levels)),
        points_(lattice(grid_, grid_.all(), clamp(most_work / double(regions.size()), 27.0, most_points))) {}

  Survey take(const std::vector<Primitive>& inflowing) {
    for (const Region& region : regions_) {
      if (region.source()) stored_cell_ = max(stored_cell_, region.source()->resolution());
    }
    for (const Point& x : points_) visit(x, regions_.size());
    const std::size_t on_lattice = states_.size();
    for (const Primitive& state : states_) shares_ = fma(1.0 / double(on_lattice), state.fraction, shares_);
    for (std::size_t k = 0; k < regions_.size(); ++k) visit_region(k);
    states_.insert(states_.end(), inflowing.begin(), inflowing.end());
    sort_materials();
    weigh_violence();
    for (int n = 0; n < 2 * grid_.dim; ++n) visit_side(n / 2, n % 2);
    return found_;
  }

 private:
  std::optional<Primitive> state_at(const Point& x, std::size_t regions) const {
    try {
      return painter_.state_at(x, regions);
    } catch (const InputError&) {
      return {};
    }
  }

  void visit(const Point& x, std::size_t regions) {
    const std::optional<Primitive> state = state_at(x, regions);
    if (!state) return;
    states_.push_back(*state);
    found_.has_real_mixture = found_.has_real_mixture || is_real_mixture(x, *state, regions);
  }

  /// Along a smoothed edge, the ratio of the materials changes severalfold within a few cells.
  bool is_real_mixture(const Point& x, const Primitive& state, std::size_t regions) const {
    constexpr double least_impurity = 1e-7, reach = 4, most_change = 2;
    if (!(impurity(state) >= least_impurity)) return false;
    for (int n = 0; n < 2 * grid_.dim; ++n) {
      const int axis = n / 2;
      Point near = x;
      near[axis] += (n % 2 == 0 ? -reach : reach) * max(finest_.spacing(axis), stored_cell_);
      near[axis] = clamp(near[axis], finest_.center(axis, 0), finest_.center(axis, finest_.cells[axis] - 1));
      const Primitive other = state_at(near, regions).value_or(Primitive{});
      for (int k = 0; k < materials_.count; ++k) {
        const double low = min(state.fraction[k], other.fraction[k]), high = max(state.fraction[k], other.fraction[k]);
        if (high >= least_impurity && high * (1 - low) > most_change * low * (1 - high)) return false;
      }
    }
    return true;
  }

  /// A uniform region among very many needs no point, so that the survey stays in step with their number.
  void visit_region(std::size_t k) {
    const Region& region = regions_[k];
    const auto* fill = std::get_if<MaterialFill>(&region.fill);
    const bool is_shock = std::holds_alternative<ShockFill>(region.fill);
    found_.has_shock_region = found_.has_shock_region || is_shock;
    if (k >= 100 && fill && fill->is_uniform()) return states_.push_back(fill->state(materials_, {}));
    try {
      if (const std::optional<Point> x = point_inside(region, grid_, points_)) visit(*x, k + 1);
      if (region.source() && !found_.center) found_.center = on_axis(region.source()->center());
      if (region.shape && !is_shock && !found_.center) found_.center = center_of(*region.shape);
    } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the painter names a formula that has no value.
    }
  }

  std::optional<Point> on_axis(const std::optional<Point>& x) const {
    return x ? std::optional(Point{clamp((*x)[0], grid_.lower[0], grid_.upper[0])}) : std::nullopt;
  }

  /// A shape that the grid's far radius does not reach is a bubble. One that a side cuts is taken for half of one.
  std::optional<Point> center_of(const Shape& shape) const {
    if (shape.center()) return on_axis(shape.center());
    double low = infinity, high = -infinity;
    for (const Point& x : points_) {
      if (!(shape.level(x) > 0)) continue;
      if (x[1] >= points_.back()[1]) return {};
      low = min(low, x[0]);
      high = max(high, x[0]);
    }
    const bool at_low = low == points_.front()[0], at_high = high == points_.back()[0];
    if (low > high || (at_low && at_high)) return {};
    return Point{at_low ? grid_.lower[0] : at_high ? grid_.upper[0] : (low + high) / 2};
  }

  /// JWL serves for both detonation products and water, so its state decides.
  bool is_gas(int k, const Primitive& state) const {
    const Eos& eos = materials_.eos[k];
    if (const auto* gas = eos.as<VanDerWaals>()) return gas->B == 0;
    if (const auto* gas = eos.as<NobleAbelStiffened>()) return gas->p_inf == 0;
    const double rho = state.mass[k] / state.fraction[k];
    return eos.as<Jwl>() && eos.reference(rho).P >= 0 &&
           eos.reference(rho).bulk_modulus(rho, state.pressure) < 10 * state.pressure;
  }

  void sort_materials() {
    bool gas = false, condensed = false;
    Vec<bool, max_materials> gases{};
    double condensed_share = 0;
    for (int k = 0; k < materials_.count; ++k) {
      const auto first =
          std::find_if(states_.begin(), states_.end(), [&](const Primitive& w) { return w.mass[k] > 0; });
      if (first == states_.end()) continue;
      const auto is_pure = [&](const Primitive& w) { return w.fraction[k] > 0.99; };
      if (is_gas(k, *first)) {
        gas = gases[k] = true;
        found_.has_pure_gas = found_.has_pure_gas || std::any_of(first, states_.end(), is_pure);
      } else {
        condensed = true;
        condensed_share += shares_[k];
      }
    }
    const auto is_bubble = [&](const Region& region) {
      const auto* fill = std::get_if<MaterialFill>(&region.fill);
      return fill ? region.shape && gases[fill->material] : !std::holds_alternative<ShockFill>(region.fill);
    };
    found_.gas_meets_condensed = gas && condensed;
    found_.has_bubble =
        found_.has_pure_gas && condensed_share > 0.5 && std::any_of(regions_.begin(), regions_.end(), is_bubble);
  }

  /// A piston of the Mach number M raises the pressure by about rho c^2 M (1 + M). A wall may stop any stream.
  void weigh_violence() {
    constexpr double least_share = 0.1;
    double top = -infinity;
    Point slowest{}, fastest{};
    for (const Primitive& state : states_) {
      top = max(top, state.pressure);
      slowest = make_vec<3>([&](int axis) { return min(slowest[axis], state.velocity[axis]); });
      fastest = make_vec<3>([&](int axis) { return max(fastest[axis], state.velocity[axis]); });
    }
    const double piston = std::sqrt(dot(fastest - slowest, fastest - slowest));
    for (const Primitive& state : states_) {
      const double mach = piston / sound_speed(materials_, state);
      const double own = max((top - state.pressure) / bulk_modulus_of(materials_, state), mach * (1 + mach));
      found_.violence = max(own, found_.violence);
      if (dot(state.fraction, shares_) >= least_share) found_.bulk_violence = max(own, found_.bulk_violence);
    }
  }

  void visit_side(int axis, int side) {
    std::optional<Primitive> last;
    double points = 0, total_pressure = 0;
    for (const Point& x : lattice(grid_, cells_along(grid_, axis, side), min(double(points_.size()), 64.0 * 64))) {
      const std::optional<Primitive> state = state_at(x, regions_.size());
      if (!state) continue;
      if (dot(state->velocity, state->velocity) > 0) return;
      if (last && std::abs(state->pressure - last->pressure) > 0.2 * max(state->pressure, last->pressure)) return;
      last = state;
      ++points;
      total_pressure += state->pressure;
    }
    if (!last) return;
    found_.is_still[axis][side] = true;
    found_.side_pressure[axis][side] = total_pressure / points;
    found_.crossing_time[axis][side] = (grid_.upper[axis] - grid_.lower[axis]) / sound_speed(materials_, *last);
  }

  const Grid& grid_;
  const Materials& materials_;
  const std::vector<Region>& regions_;
  Painter painter_;
  Grid finest_;
  std::vector<Point> points_;
  std::vector<Primitive> states_;
  PerMaterial shares_{};    ///< of the grid that each material fills
  double stored_cell_ = 0;  ///< An edge that comes from a file is as wide as that file's cells.
  Survey found_;
};

}  // namespace

Survey survey(const Problem& problem, const std::vector<Region>& regions, const std::vector<Primitive>& inflowing) {
  return Surveyor(problem, regions).take(inflowing);
}

}  // namespace shockmix
