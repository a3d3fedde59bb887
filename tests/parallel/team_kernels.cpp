#include "team_kernels.hpp"

#include "shockmix/models/five_equation.hpp"
#include "shockmix/models/van_der_waals_terms.hpp"
#include "variants/runge_kutta.hpp"
#include "variants/unsplit.hpp"

namespace shockmix {
namespace {

struct FaultyBarrier {
  static inline int dropped = -1;

  static void wait(const Team& team, int after_phase) {
    if (after_phase != dropped) team.team_barrier();
  }
};

template <int Threads> struct TestLanes : ThreadLanes<double, FaultyBarrier> {
  static constexpr int most_threads = Threads;

  static constexpr int team_size(int) { return Threads; }
};

}  // namespace

std::unique_ptr<Solver> make_team_solver(const Problem& problem, int team_size, int dropped_barrier) {
  FaultyBarrier::dropped = dropped_barrier;
  using Fractions = FiveEquation<double, 2, LinearClosure<double, 2>>;
  if (features_of(problem).has(Feature::curved_eos))
    return split<Hllc, FiveEquation<double, 2, GeneralClosure<double, 2>>, Extras::all, TestLanes<3>>(problem).make();
  if (problem.scheme.order == 5) return split<Hllc, Fractions, Extras::none, TestLanes<32>, 5>(problem).make();
  if (team_size == 3) return split<Hllc, Fractions, Extras::all, TestLanes<3>>(problem).make();
  if (problem.scheme.method == Method::split)
    return split<Hllc, Fractions, Extras::none, TestLanes<32>>(problem).make();
  if (problem.scheme.method == Method::runge_kutta) return runge_kutta<Fractions, TestLanes<32>>(problem).make();
  return unsplit<Roe, Mixture<double, 2, 2, VanDerWaalsTerms>, TestLanes<32>>(problem).make();
}

}  // namespace shockmix
