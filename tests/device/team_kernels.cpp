#include "team_kernels.hpp"

#include "device/split_stepper.hpp"
#include "shockmix/models/volume_fraction.hpp"

namespace shockmix {
namespace {

struct FaultyBarrier {
  static inline int dropped = -1;

  static void wait(const Team& team, int after_stage) {
    if (after_stage != dropped) team.team_barrier();
  }
};

struct TestLanes : ThreadLanes<double, FaultyBarrier> {
  static inline int size = 1;

  static int team_size(int) { return size; }
};

}  // namespace

std::unique_ptr<Stepper> make_team_stepper(const Problem& problem, int team_size, int dropped_barrier) {
  TestLanes::size = team_size;
  FaultyBarrier::dropped = dropped_barrier;
  return std::make_unique<SplitStepper<Hllc, VolumeFraction<double, 2, LinearClosure<double, 2>>, TestLanes>>(problem);
}

}  // namespace shockmix
