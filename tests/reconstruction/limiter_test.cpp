#include "shockmix/reconstruction/limiter.hpp"

#include "support/flow.hpp"

namespace shockmix {
namespace {

double textbook_phi(Limiter kind, double theta) {
  switch (kind) {
    case Limiter::minmod: return max(0.0, min(1.0, theta));
    case Limiter::mc: return max(0.0, min(min((1 + theta) / 2, 2.0), 2 * theta));
    case Limiter::superbee: return max(0.0, max(min(1.0, 2 * theta), min(2.0, theta)));
    case Limiter::van_leer: return (theta + abs(theta)) / (1 + abs(theta));
    case Limiter::first_order: break;
  }
  return 0;
}

TEST(Limiter, IsTheJumpTimesItsTextbookFunction) {
  Dice dice;
  for (const auto& [name, kind] : limiter_words) {
    for (int trial = 0; trial < 1000; ++trial) {
      const double x = dice.between(-1, 1), y = dice.between(-1, 1);
      EXPECT_NEAR(limit(kind, Vec<double, 1>{x}, {y})[0], x * textbook_phi(kind, y / x), 1e-15) << name;
    }
    EXPECT_EQ(limit(kind, Vec<double, 1>{0}, {0})[0], 0) << name;
  }
}

}  // namespace
}  // namespace shockmix
