// A CPU runs its kernels in these loops. No result depends on which thread takes a tile, or on how many take part.
#include "shockmix/parallel/launch.hpp"

#ifndef SHOCKMIX_IN_GPU_COMPILER

#include <omp.h>

#include <atomic>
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

/// Each thread starts on a run of items of its own, whose memory is near it, and then helps with the others' runs.
/// Returns how long one thread would have taken, at the pace of the thread that has done the most.
template <class Work> double share_out(Index items, int threads, const Work& work) {
  struct alignas(64) Run {
    std::atomic<Index> next;
    Index end, done = 0;
    double seconds = 0;
  };
  std::vector<Run> runs(threads);
  for (int n = 0; n < threads; ++n) {
    runs[n].next = items * n / threads;
    runs[n].end = items * (n + 1) / threads;
  }
  const Index bite = max<Index>(items / (64 * Index(threads)), 1);
#pragma omp parallel num_threads(threads)
  {
    const Stopwatch clock;
    const int own = omp_get_thread_num();
    Index done = 0;
    for (int n = 0; n < threads; ++n) {
      Run& run = runs[(own + n) % threads];
      for (Index first = 0; run.next < run.end && (first = run.next.fetch_add(bite)) < run.end;) {
        const Index end = min(first + bite, run.end);
        work(first, end);
        done += end - first;
      }
    }
    runs[own].done = done;
    runs[own].seconds = clock.seconds();
  }
  const Run& busiest = *std::max_element(runs.begin(), runs.end(), [](auto& a, auto& b) { return a.done < b.done; });
  return busiest.seconds * double(items) / double(busiest.done);
}

/// Calls work(first, end) for parts of the items.
template <class Work> void run_items(const char* label, Index items, const Work& work) {
  if (items == 0) return;
  const Profiled profiled(label);
  const int threads = omp_get_max_threads();
  if (threads == 1 || items == 1) return work(0, items);
  static std::map<std::string_view, ThreadCredit> credits;
  ThreadCredit& credit = credits[label];
  const Stopwatch clock;
  if (credit.allows_threads()) {
    const double alone = share_out(items, threads, work);
    credit.note_threaded(clock.seconds(), alone);
  } else {
    work(0, items);
    credit.note_alone(clock.seconds());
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
