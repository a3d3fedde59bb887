// These tests play a kernel's launches with given times, so no clock is read.
#include "runtime/thread_credit.hpp"

#include <gtest/gtest.h>

namespace shockmix {
namespace {

/// Returns the mean time of a launch, which is 1 ms on one thread.
double mean_seconds(ThreadCredit& credit, double threaded, int launches) {
  constexpr double alone = 1e-3;
  double total = 0;
  for (int n = 0; n < launches; ++n) {
    const bool threads = credit.allows_threads();
    total += threads ? threaded : alone;
    if (threads) credit.note_threaded(threaded, alone);
    else credit.note_alone(alone);
  }
  return total / launches;
}

TEST(ThreadCredit, KeepsThreadsThatHelpThroughOneLongWait) {
  ThreadCredit credit;
  EXPECT_NEAR(mean_seconds(credit, 5e-4, 100), 5e-4, 1e-15);
  mean_seconds(credit, 0.02, 1);
  EXPECT_NEAR(mean_seconds(credit, 5e-4, 100), 5e-4, 1e-15);
}

TEST(ThreadCredit, LosesLittleToThreadsThatHinder) {
  for (const double threaded : {1.1e-3, 4e-3, 0.025}) {
    ThreadCredit credit;
    EXPECT_LT(mean_seconds(credit, threaded, 20000), 1.05e-3) << threaded;
  }
}

TEST(ThreadCredit, ReturnsToThreadsWithinASecondOfAProcessThatWasSuspended) {
  ThreadCredit credit;
  mean_seconds(credit, 3600, 1);
  mean_seconds(credit, 5e-4, 1000);
  EXPECT_NEAR(mean_seconds(credit, 5e-4, 100), 5e-4, 1e-15);
}

}  // namespace
}  // namespace shockmix
