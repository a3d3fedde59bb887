#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "case/csv_file.hpp"
#include "case/limits.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

/// Throws std::invalid_argument if two overlap. `place` says where a ball is written.
void check_balls(const std::vector<Ball>& balls, int dim, const std::function<std::string(std::size_t)>& place) {
  double largest_radius = 0;
  for (std::size_t k = 0; k < balls.size(); ++k) {
    if (!is_positive(balls[k].radius))
      throw std::invalid_argument(fmt::format("{}: the radius must be positive, got {}", place(k), balls[k].radius));
    largest_radius = max(largest_radius, balls[k].radius);
  }
  Cloud cloud(dim, largest_radius, 0);
  for (std::size_t k = 0; k < balls.size(); ++k) {
    if (const auto other = cloud.try_to_add(balls[k]))
      throw std::invalid_argument(fmt::format("the ball of {} overlaps that of {}", place(k), place(*other)));
  }
}

/// Columns without headings are the coordinates and then the radius.
Json balls_in_file(const Node& cloud, const CsvFile& file, int dim) {
  const bool has_headings = !file.heading(0).empty();
  const std::optional<std::size_t> radius = file.find({"radius", "r"}), diameter = file.find({"diameter", "d"});
  const std::string wanted = listed(concat(coordinate_names(dim), Words{"radius"}), "and");
  if (!has_headings && file.width() != std::size_t(dim) + 1)
    throw std::invalid_argument(fmt::format("it has {} columns and no headings; it needs {}", file.width(), wanted));
  if (dim < 3 && file.find({axis_names[dim]}))
    throw std::invalid_argument(fmt::format("it has a column {}, and the grid is {}D", axis_names[dim], dim));
  std::vector<Values> columns;
  std::set<std::string> units;
  for (int k = 0; k <= dim; ++k) {
    const std::optional<std::size_t> column = !has_headings ? std::size_t(k)
                                              : k < dim     ? file.find({axis_names[k]})
                                              : radius      ? radius
                                                            : diameter;
    if (!column)
      throw std::invalid_argument(
          fmt::format("it has no column {}; it needs {}", k < dim ? axis_names[k] : "radius or diameter", wanted));
    if (const auto unit = file.scaled_unit(*column)) units.insert(folded(*unit));
    if (units.size() > 1)
      throw std::invalid_argument(fmt::format("its lengths are in {}, and must all be in one unit",
                                              listed(Words(units.begin(), units.end()), "and")));
    columns.push_back(scaled_column(cloud, "scale", file, *column));
  }
  std::vector<Ball> balls;
  Json rows = Json::array();
  for (std::size_t n = 0; n < columns[0].size(); ++n) {
    const Ball& ball = balls.emplace_back(Ball{make_vec<3>([&](int axis) { return axis < dim ? columns[axis][n] : 0; }),
                                               columns[dim][n] / (diameter && !radius ? 2 : 1)});
    rows.push_back(Values(ball.center.at, ball.center.at + dim));
    rows.back().push_back(ball.radius);
  }
  check_balls(balls, dim, [&](std::size_t k) { return fmt::format("line {}", file.line_of(k)); });
  return {{"balls", rows}};
}

std::vector<Ball> listed_balls(const Node& list, int dim) {
  std::vector<Ball> balls;
  for (const Node& row : list.items(1, limits::regions)) {
    const std::vector<Node> numbers = row.items(dim + 1, dim + 1);
    balls.push_back(
        {make_vec<3>([&](int axis) { return axis < dim ? numbers[axis].number() : 0; }), numbers[dim].number()});
  }
  try {
    check_balls(balls, dim, [](std::size_t k) { return fmt::format("entry {}", k); });
  } catch (const std::invalid_argument& error) {
    list.fail(error.what());
  }
  return balls;
}

std::vector<Ball> drawn_balls(const Node& node, const Grid& grid) {
  const std::vector<Node> radii = both_sides(node["radius"]);
  CloudRecipe recipe{std::size_t(node["count"].integer(1, limits::regions)),
                     std::uint64_t(node.get("seed", 1).integer(0, Index(1e15))),
                     radii[0].above(0),
                     radii[1].at_least(radii[0].number()),
                     node.get("gap", 0).at_least(0),
                     bounds_of(grid, grid.all()),
                     node.has("within") ? require_shape(node["within"].keys(shape_keys), grid.dim) : nullptr};
  for (int axis = 0; recipe.within && axis < grid.dim; ++axis) {
    recipe.box.lower[axis] = max(recipe.box.lower[axis], recipe.within->bounds().lower[axis]);
    recipe.box.upper[axis] = min(recipe.box.upper[axis], recipe.within->bounds().upper[axis]);
  }
  std::vector<Ball> balls = draw_cloud(grid.dim, recipe);
  if (balls.size() < recipe.count)
    node["count"].fail(fmt::format(
        "there is room for only {} of these balls; take fewer or smaller ones, or less of a gap", balls.size()));
  return balls;
}

}  // namespace

std::vector<Ball> read_cloud(const Node& node, const Grid& grid) {
  const Words in_file = {"file", "scale"}, from_seed = {"count", "radius", "seed", "gap", "within"};
  if (node.keys(concat(in_file, Words{"balls"}, from_seed)).present({"file", "balls", "count"}).size() != 1)
    node.must_be("given its balls by one of file, balls and count");
  if (node.has("count")) return drawn_balls(node.keys(from_seed), grid);
  if (node.has("file"))
    copy_file_into(node.keys(in_file), [&](const CsvFile& file) { return balls_in_file(node, file, grid.dim); });
  return listed_balls(node.keys({"balls"})["balls"], grid.dim);
}

}  // namespace shockmix
