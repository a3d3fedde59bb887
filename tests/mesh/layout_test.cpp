#include "shockmix/mesh/layout.hpp"

#include "geometry/slabs.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

TEST(Layout, OffsetsAndSizesGoPast32Bits) {
  const Layout layout(3, {2048, 2048, 2048}, 2, 2, 7, 8);
  const Index row = 2056 * 7, plane = row * 2052, block = plane * 2052;
  EXPECT_EQ(layout.offset(1, {2047, 2047, 2047}) - layout.offset(0, {0, 0, 0}), block + 2047 * (1 + row + plane));
  EXPECT_GT(layout.size, layout.offset(1, {2049, 2049, 2049}) + 6 * 2056);
  const CellBox cube{{}, {2048, 2048, 2048}};
  EXPECT_EQ(cube.position(cube.cell(cube.size() - 2)), (Index(1) << 33) - 2);
}

TEST(Layout, RowsStartOnCacheLines) {
  for (const int columns : {1, 3, 4, 5, 503}) {
    const Layout layout(2, {columns, 7, 1}, 3, 3, 6, 8);
    EXPECT_EQ(layout.offset(2, {0, 5, 0}) % 8, 0);
    EXPECT_GE(layout.variable_stride, columns + 2 * 3);
  }
}

TEST(Slabs, CoverEachCellOnceInFileOrder) {
  for (const Int3& cells : {Int3{2, 131072, 1}, Int3{131072, 2, 1}, Int3{101, 67, 13}, Int3{211, 157, 3}}) {
    const CellBox all{{}, cells};
    Index next = 0;
    for_each_slab(all, [&](const CellBox& slab) {
      EXPECT_EQ(all.position(slab.first), next);
      next += slab.size();
      EXPECT_EQ(all.position(slab.cell(slab.size() - 1)), next - 1);
    });
    EXPECT_EQ(next, all.size());
  }
}

}  // namespace
}  // namespace shockmix
