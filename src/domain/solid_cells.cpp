#include "domain/solid_cells.hpp"

#include <numeric>

#include "domain/cell_locator.hpp"

namespace shockmix {

/// It knows no model. It interpolates the internal energy per volume, which at one pressure is linear in the masses and
/// fractions, so an interface keeps its pressure. Equal neighbours at rest give their own bits.
template <class Real> struct RestoreSolidCells {
  static constexpr int cells_of_team = 128;

  Field<Real> field;
  Span<SolidCell> cells;
  Span<ImageNeighbour> neighbours;
  const Real *ambient, *messages;
  int momentum;
  bool follows_step;
  QueuedStep step;
  Span<double> leaks;

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team) const {
    if (follows_step && step.stage.is_halted()) return;
    const Index first = Index(team.league_rank()) * cells_of_team;
    double leak = 0;
    for (Index n = first + team.team_rank(); n < min(first + cells_of_team, cells.size); n += team.team_size())
      leak += restore(cells[n]);
    reduce_over(team, Kokkos::Sum<double>(leak));
    if (follows_step && team.team_rank() == 0) leaks[team.league_rank()] += leak;
  }

 private:
  /// Returns the mass that the cell has lost to its neighbours since it was last restored.
  SHOCKMIX_INLINE double restore(SolidCell& cell) const {
    const Index stride = field.layout.variable_stride;
    Real* q = &field.data[cell.offset];
    const double lost = (cell.density - stored_density(q, stride, momentum)) * cell.volume -
                        step.clock().dt_x * cell.outflow[0] - step.clock().dt * cell.outflow[1];
    Point rho_u{};
    if (cell.first_neighbour < cell.end_neighbour) rho_u = mirror_image(cell, q);
    else
      for (int k = 0; k < field.layout.n_vars; ++k) q[k * stride] = ambient[k];
    cell.density = stored_density(q, stride, momentum);
    cell.outflow = {cell.outlet[0] * rho_u[0], cell.outlet[1] * rho_u[1] + cell.outlet[2] * rho_u[2]};
    return lost;
  }

  /// Writes a ghost cell, and returns its momentum.
  SHOCKMIX_INLINE Point mirror_image(const SolidCell& cell, Real* q) const {
    const Layout& layout = field.layout;
    const int energy = momentum + layout.dim;
    for (int k = 0; k < layout.n_vars; ++k) {
      if (k < momentum || k > energy) q[k * layout.variable_stride] = Real(at_image(cell, k));
    }
    Point rho_u = make_vec<3>([&](int d) { return d < layout.dim ? at_image(cell, momentum + d) : 0; });
    rho_u = fma(-2 * dot(rho_u, cell.normal), cell.normal, rho_u);
    for (int d = 0; d < layout.dim; ++d) q[(momentum + d) * layout.variable_stride] = Real(component(rho_u, d));
    const double kinetic = dot(rho_u, rho_u) / (2 * stored_density(q, layout.variable_stride, momentum));
    q[energy * layout.variable_stride] = Real(at_image(cell, energy) + kinetic);
    return rho_u;
  }

  SHOCKMIX_INLINE double at_image(const SolidCell& cell, int variable) const {
    const double first = value(neighbours[cell.first_neighbour], variable);
    double change = 0;
    for (int n = cell.first_neighbour + 1; n < cell.end_neighbour; ++n)
      change = fma(neighbours[n].weight, value(neighbours[n], variable) - first, change);
    return first + change;
  }

  /// The energy comes without its kinetic part.
  SHOCKMIX_INLINE double value(const ImageNeighbour& neighbour, int variable) const {
    const Index stride = neighbour.is_remote ? 1 : field.layout.variable_stride;
    const Real* q = (neighbour.is_remote ? messages : field.data.data) + neighbour.offset;
    if (variable != momentum + field.layout.dim) return q[variable * stride];
    double squares = 0;
    for (int k = momentum; k < variable; ++k) squares += square(double(q[k * stride]));
    return q[variable * stride] - squares / (2 * stored_density(q, stride, momentum));
  }
};

template <class Real> struct PackCells {
  Field<Real> field;
  Span<Index> offsets;
  Real* messages;

  KOKKOS_INLINE_FUNCTION void operator()(Index n) const {
    const Layout& layout = field.layout;
    for (int k = 0; k < layout.n_vars; ++k)
      messages[n * layout.n_vars + k] = field.data[offsets[n] + k * layout.variable_stride];
  }
};

template <class Real> SolidCells<Real>::SolidCells(const Domain<Real>& domain, int reach, const Primitive& ambient)
    : domain_(domain), ambient_("shockmix::ambient", domain.kernels().shape().n_vars) {
  const Problem& problem = domain.problem();
  const Obstacles& obstacles = *problem.obstacles;
  const CellSet ghosts = obstacles.near_fluid(reach),
                changing = obstacles.near_fluid(2 * reach, sides_with_states(problem));
  for (const CellBox& run : changing.runs()) {
    for (Index n = 0; n < run.size(); ++n) {
      Planned& planned = planned_.emplace_back();
      planned.cell = run.cell(n);
      if (ghosts.has(planned.cell)) planned.image = image_point(obstacles, planned.cell, reach);
    }
  }
  const Buffer<Primitive> state = to_device(std::vector{ambient});
  domain.kernels().store_primitives(span_of(state), {1, 1, 1}, span_of(ambient_), packed(0, {1, 1, 1}));
}

template <class Real> std::vector<CellBox> SolidCells<Real>::cells_in_use() const {
  std::vector<CellBox> boxes;
  for (const Planned& planned : planned_) {
    boxes.push_back({planned.cell});
    for (const WeightedCell& near : planned.image.cells) boxes.push_back({near.cell});
  }
  return boxes;
}

template <class Real> SolidCell SolidCells<Real>::describe(const Planned& planned, Index offset) const {
  const Problem& problem = domain_.problem();
  const Grid& grid = problem.obstacles->grid();
  const Bounds bounds = bounds_of(grid, {planned.cell});
  SolidCell cell{offset, 0, 0, planned.image.normal, volume_of(grid, bounds), {}, 0, {}};
  for (int n = 0; n < 2 * grid.dim; ++n) {
    const int axis = n / 2, side = n % 2;
    if (planned.cell[axis] != side * (grid.cells[axis] - 1)) continue;
    const int patch = patch_at(problem, {problem.refine.levels, axis, side, {}}, planned.cell);
    if (part_of(problem, axis, side, patch).kind == Boundary::outflow)
      cell.outlet[axis] += (2 * side - 1) * cell.volume / bounds.size()[axis];
  }
  return cell;
}

/// Every rank goes through all the cells in one order, so each knows the messages without asking.
template <class Real> void SolidCells<Real>::blocks_changed() {
  const Mesh& mesh = domain_.mesh();
  const int n_vars = domain_.state().layout.n_vars;
  CellLocator locator(mesh, domain_.state().layout);
  std::vector<SolidCell> cells;
  std::vector<ImageNeighbour> neighbours;
  std::vector<int> senders;  // of each neighbour
  std::map<int, std::vector<Index>> sent;
  std::map<int, Index> sends, receives;
  for (const Planned& planned : planned_) {
    const CellLocator::Place own = locator(planned.cell);
    const auto first = int(neighbours.size());
    for (const WeightedCell& near : planned.image.cells) {
      const CellLocator::Place place = locator(near.cell);
      if (own.offset >= 0) {
        const bool is_remote = place.offset < 0;
        neighbours.push_back(
            {is_remote ? (receives[place.rank] += n_vars) - n_vars : place.offset, is_remote, near.weight});
        senders.push_back(place.rank);
      } else if (place.offset >= 0) {
        sent[own.rank].push_back(place.offset);
        sends[own.rank] += n_vars;
      }
    }
    if (own.offset < 0) continue;
    cells.push_back(describe(planned, own.offset));
    cells.back().first_neighbour = first;
    cells.back().end_neighbour = int(neighbours.size());
  }

  messages_.emplace(mesh.ranks, 0, sends, receives);
  for (std::size_t n = 0; n < neighbours.size(); ++n) {
    if (neighbours[n].is_remote) neighbours[n].offset += messages_->from(senders[n]);
  }
  std::vector<Index> offsets;
  for (const auto& message : sent) offsets.insert(offsets.end(), message.second.begin(), message.second.end());
  sent_ = to_device(offsets);
  cells_ = to_device(cells);
  neighbours_ = to_device(neighbours);
  const Index teams = divide_up<Index>(Index(cells.size()), RestoreSolidCells<Real>::cells_of_team);
  if (teams != leaks_.size) leaks_ = Pinned<double>(teams);
  std::fill_n(leaks_.data, teams, 0.0);
}

template <class Real> void SolidCells<Real>::restore(const QueuedStep* step) {
  Real* messages = messages_->numbers().data();
  launch_range("shockmix::pack_images", Index(sent_.size()),
               PackCells<Real>{domain_.state(), span_of(sent_), messages});
  messages_->exchange([] {});
  launch_teams<DefaultLanes<Real>::team_size(RestoreSolidCells<Real>::cells_of_team), 0, Passing::as_argument>(
      "shockmix::restore_solids", int(leaks_.size),
      RestoreSolidCells<Real>{domain_.state(), span_of(cells_), span_of(neighbours_), ambient_.data(), messages,
                              domain_.kernels().shape().momentum, step != nullptr, step ? *step : QueuedStep{},
                              leaks_});
}

template <class Real> double SolidCells<Real>::take_leak() {
  std::vector<double> total = {std::accumulate(leaks_.data, leaks_.data + leaks_.size, 0.0)};
  std::fill_n(leaks_.data, leaks_.size, 0.0);
  domain_.mesh().ranks.sum(total);
  return total[0];
}

template class SolidCells<double>;
template class SolidCells<float>;

}  // namespace shockmix
