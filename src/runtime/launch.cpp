// A CPU runs its kernels in these loops. No result depends on which thread takes a tile, or on how many take part.
#include "shockmix/parallel/launch.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER

#include <omp.h>

#include <atomic>
#include <ctime>
#include <map>
#include <string_view>
#include <vector>

#include "runtime/thread_credit.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {
namespace {

/// A profiler that Kokkos has loaded sees a kernel for as long as this lives.
class Profiled {
 public:
  explicit Profiled(const char* label) {
    if (is_on_) Kokkos::Profiling::beginParallelFor(label, 0, &id_);
  }
  Profiled(const Profiled&) = delete;
  Profiled& operator=(const Profiled&) = delete;
  ~Profiled() {
    if (is_on_) Kokkos::Profiling::endParallelFor(id_);
  }

 private:
  bool is_on_ = Kokkos::Profiling::profileLibraryLoaded();
  std::uint64_t id_ = 0;
};

/// This clock stands still while another process has the thread's core.
double seconds_of_own_work() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return double(time.tv_sec) + 1e-9 * double(time.tv_nsec);
}

/// Each thread starts on a run of items of its own, whose memory is near it, and then helps with the others' runs.
/// Returns how long one thread would have taken, with a core to itself.
template <class Work> double share_out(Index items, int threads, const Work& work) {
  struct alignas(64) Run {
    std::atomic<Index> next;
    Index end;
  };
  std::vector<Run> runs(threads);
  for (int n = 0; n < threads; ++n) {
    runs[n].next = items * n / threads;
    runs[n].end = items * (n + 1) / threads;
  }
  const Index bite = max<Index>(items / (64 * Index(threads)), 1);
  double seconds = 0;
#pragma omp parallel num_threads(threads) reduction(+ : seconds)
  {
    const double start = seconds_of_own_work();
    const int own = omp_get_thread_num();
    for (int n = 0; n < threads; ++n) {
      Run& run = runs[(own + n) % threads];
      for (Index first = 0; run.next < run.end && (first = run.next.fetch_add(bite)) < run.end;)
        work(first, min(first + bite, run.end));
    }
    seconds += seconds_of_own_work() - start;
  }
  return seconds;
}

/// Calls work(first, end) for parts of the items.
template <class Work> void run_items(const char* label, Index items, const Work& work) {
  if (items == 0) return;
  const Profiled profiled(label);
  const int threads = omp_get_max_threads();
  if (threads == 1 || items == 1) return work(0, items);
  // A kernel's own credit learns that it is too small for threads.
  // The common one spares each its own try on a busy machine.
  static std::map<std::string_view, ThreadCredit> credits;
  static ThreadCredit common;
  ThreadCredit& own = credits[label];
  const Stopwatch clock;
  if (own.allows_threads() && common.allows_threads()) {
    const double alone = share_out(items, threads, work), taken = clock.seconds();
    for (ThreadCredit* credit : {&own, &common}) credit->note_threaded(taken, alone);
  } else {
    work(0, items);
    const double taken = clock.seconds();
    for (ThreadCredit* credit : {&own, &common}) credit->note_alone(taken);
  }
}

thread_local Team::Shared own_scratch;

}  // namespace

void Team::wait_for_all() {
#pragma omp barrier
}

void run_teams(const char* label, int teams, int threads, const void* kernel, void (*call)(const void*, const Team&)) {
  if (threads == 1) {
    return run_items(label, teams, [&](Index first, Index end) {
      for (Index n = first; n < end; ++n) call(kernel, Team(int(n), own_scratch));
    });
  }
  Team::Shared& shared = own_scratch;
#pragma omp parallel num_threads(threads)
  for (int n = 0; n < teams; ++n) {
    const Team team(n, shared, omp_get_thread_num(), threads);
    call(kernel, team);
    team.team_barrier();
  }
}

void run_range(const char* label, Index count, const void* kernel, void (*call)(const void*, Index, Index)) {
  constexpr Index run = 32;
  run_items(label, divide_up(count, run),
            [&](Index first, Index end) { call(kernel, first * run, min(end * run, count)); });
}

}  // namespace shockmix

#endif
