#include "geometry/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/shape_cells.hpp"
#include "support/error.hpp"

namespace shockmix {

Obstacles::Obstacles(std::vector<Obstacle> list, const Grid& base, int levels, const Boundaries& boundaries)
    : list_(std::move(list)), grid_(base.at_level(levels)), levels_(levels), boundaries_(boundaries) {}

const CellSet& Obstacles::cells() const {
  if (!has_cells_) find_cells();
  return cells_;
}

void Obstacles::find_cells() const {
  const std::lock_guard lock(finding_);
  if (has_cells_) return;
  std::vector<CellSet> each;
  std::vector<CellBox> all;
  for (const Obstacle& obstacle : list_) {
    const CellSet& own = each.emplace_back(cells_in(*obstacle.shape, grid_, 1 << levels_));
    if (own.is_empty())
      throw InputError(obstacle.where +
                       ": the shape holds the centre of no cell; move it onto the grid, or take more cells");
    all.insert(all.end(), own.runs().begin(), own.runs().end());
  }
  cells_ = CellSet(all);
  if (cells_.outside(grid_.all()).empty()) throw InputError(list_.back().where + ": the obstacles fill the whole grid");
  for (std::size_t k = 0; k < list_.size(); ++k) {
    const auto has_thick_cell = [&](const CellBox& run) {
      for (Index n = 0; n < run.size(); ++n) {
        if (is_thick_at(run.cell(n))) return true;
      }
      return false;
    };
    if (std::any_of(each[k].runs().begin(), each[k].runs().end(), has_thick_cell)) continue;
    throw InputError(
        fmt::format("{}: the body is nowhere {} cells thick, so the flow would pass through it; take more "
                    "cells, or refine.levels",
                    list_[k].where, least_thickness));
  }
  has_cells_ = true;
}

/// The body is measured along the axes and the diagonals. It goes on beyond a wall as its mirror image, and beyond any
/// other side as it meets that.
bool Obstacles::is_thick_at(const Int3& cell) const {
  const auto is_body = [&](Int3 place) {
    for (int axis = 0; axis < grid_.dim; ++axis) {
      const int count = grid_.cells[axis], side = place[axis] < 0 ? 0 : 1;
      if ((place[axis] >= 0 && place[axis] < count) || boundaries_[axis][0] == Boundary::periodic) continue;
      if (boundaries_[axis][side] == Boundary::wall) place[axis] = 2 * side * count - 1 - place[axis];
      place[axis] = clamp(place[axis], 0, count - 1);
    }
    return cells_.has(on_grid(place).value_or(place));
  };
  bool is_thick = true;
  for_each_cell(CellBox().grown(along_each_axis(1, grid_.dim)), [&](const Int3& way) {
    if (!is_thick || dot(way, way) == 0) return;
    int count = 1;
    for (const int sign : {-1, 1}) {
      for (int n = 1; n < least_thickness && is_body(cell + (sign * n) * way); ++n) ++count;
    }
    is_thick = count * count * dot(way, way) >= square(least_thickness);
  });
  return is_thick;
}

bool Obstacles::is_solid(int level, const Int3& cell) const {
  const CellBox finest = CellBox{cell}.at_level(level, levels_, grid_.dim);
  return cells().has(make_vec<3>([&](int axis) { return finest.first[axis] + finest.count[axis] / 2; }));
}

std::vector<CellBox> Obstacles::fluid_in(int level, const CellBox& box) const {
  if (level == levels_) return cells().outside(box);
  return is_solid(level, box.first) ? std::vector<CellBox>() : std::vector{box};
}

const Obstacle* Obstacles::holder(const Point& x) const {
  const auto found =
      std::find_if(list_.begin(), list_.end(), [&](const Obstacle& one) { return one.shape->level(x) > 0; });
  return found == list_.end() ? nullptr : &*found;
}

std::optional<Int3> Obstacles::on_grid(Int3 cell) const {
  for (int axis = 0; axis < grid_.dim; ++axis) {
    const int count = grid_.cells[axis];
    if (boundaries_[axis][0] == Boundary::periodic) cell[axis] = (cell[axis] % count + count) % count;
    if (cell[axis] < 0 || cell[axis] >= count) return {};
  }
  return cell;
}

bool Obstacles::is_fluid(const Int3& cell) const {
  const std::optional<Int3> place = on_grid(cell);
  return place && !cells().has(*place);
}

CellSet Obstacles::near_fluid(int reach, const Vec<Vec<bool, 2>, 3>& wet) const {
  const int length = grid_.cells[0], laps = boundaries_[0][0] == Boundary::periodic ? 1 : 0;
  const Int3 round = along_each_axis(reach, grid_.dim);
  std::vector<CellBox> found;
  for (const CellBox& run : cells().runs()) {
    std::vector<CellBox> parts;
    const auto add = [&](const CellBox& fluid) {
      if (const CellBox part = fluid.grown(round).intersection(run); part.size() > 0) parts.push_back(part);
    };
    for (int n = 0; n < 2 * grid_.dim; ++n) {
      CellBox beyond = grid_.all();
      beyond.first[n / 2] = n % 2 == 0 ? -1 : grid_.cells[n / 2];
      beyond.count[n / 2] = 1;
      if (wet[n / 2][n % 2]) add(beyond);
    }
    for_each_cell(CellBox{{0, run.first[1], run.first[2]}}.grown({0, round[1], round[2]}), [&](const Int3& row) {
      const std::optional<Int3> place = on_grid(row);
      for (const CellBox& gap : place ? cells_.outside({*place, {length, 1, 1}}) : std::vector<CellBox>()) {
        for (int lap = -laps; lap <= laps; ++lap) add({{gap.first[0] + lap * length, row[1], row[2]}, gap.count});
      }
    });
    const CellSet own(parts);
    found.insert(found.end(), own.runs().begin(), own.runs().end());
  }
  return CellSet(found);
}

}  // namespace shockmix
