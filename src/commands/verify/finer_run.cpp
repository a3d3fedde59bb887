#include "commands/verify/finer_run.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "case/read_case.hpp"
#include "geometry/slabs.hpp"

namespace shockmix {
namespace {

Case on_finer_grid(const Case& setup, int factor, double time) {
  const Grid grid = setup.output_grid();
  std::vector<Index> cells;
  for (int axis = 0; axis < grid.dim; ++axis) cells.push_back(Index(factor) * grid.cells[axis]);
  Case fine = parse_case(setup.resolved, fmt::format("{} on {} times the cells, as the reference", setup.file, factor),
                         {fmt::format("grid.cells=[{}]", fmt::join(cells, ",")), "refine=null", "measure=null",
                          "output=null", "expect=null"});
  fine.time = {time};
  return fine;
}

}  // namespace

FinerRun::FinerRun(const Case& setup, int factor, double time)
    : fine_(on_finer_grid(setup, factor, time)), simulation_(fine_) {
  simulation_.run_to_end();
}

Values FinerRun::means(const std::string& field, const Grid& grid, const CellBox& box) const {
  const SampledFields fields = simulation_.fields();
  const Int3 ratio = make_vec<3>([&](int axis) { return fine_.problem.grid.cells[axis] / grid.cells[axis]; });
  const CellBox whole{make_vec<3>([&](int axis) { return ratio[axis] * box.first[axis]; }),
                      make_vec<3>([&](int axis) { return ratio[axis] * box.count[axis]; })};
  Values means(box.size());
  for_each_slab(whole, [&](const CellBox& slab) {
    const Values values = fields.read({field}, slab)[0];
    for (Index n = 0; n < slab.size(); ++n) {
      const Int3 cell = slab.cell(n);
      means[box.position(make_vec<3>([&](int axis) { return cell[axis] / ratio[axis]; }))] +=
          values[n] / (ratio[0] * ratio[1] * ratio[2]);
    }
  });
  return means;
}

}  // namespace shockmix
