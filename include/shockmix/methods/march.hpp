// How a team walks a tile in the direction of a sweep. A kernel is a chain of stages; each puts a record for every
// lane into a window, from which the next stage gets that record and those up to History - 1 cells behind it.
#pragma once

#include "shockmix/core/vec.hpp"
#include "shockmix/methods/lanes.hpp"

namespace shockmix {

/// A stage reads up to this many cells behind the newest one.
inline constexpr int march_lag = 4;

/// Records in team scratch, a row of `Pitch` lanes for each of their words.
template <class V, class Record, int Pitch> struct ScratchRows {
  ScalarOf<V>* first;

  SHOCKMIX_INLINE Record load(int lane) const {
    Record record;
    SHOCKMIX_UNROLL
    for (int k = 0; k < words_in<V, Record>; ++k) word<V>(record, k) = Memory<V>::load(first + k * Pitch + lane);
    return record;
  }
  SHOCKMIX_INLINE void store(int lane, const Record& record) const {
    SHOCKMIX_UNROLL
    for (int k = 0; k < words_in<V, Record>; ++k) Memory<V>::store(first + k * Pitch + lane, word<V>(record, k));
  }
};

/// The last few records of each of a thread's `Depth` Values, which the thread keeps to itself.
template <class Lanes, class Record, int History, int Depth> class Ring {
 public:
  SHOCKMIX_INLINE Ring() {
    for (int back = 0; back < History; ++back) slot_[back] = back;
    if constexpr (in_registers) ring_ = {};
  }

  SHOCKMIX_INLINE void put(int i, const Record& record) { ring_[in_registers ? 0 : slot_[0]][own(i)] = record; }
  template <int Back> SHOCKMIX_INLINE const Record& get(int i) const {
    return ring_[in_registers ? Back : slot_[Back]][own(i)];
  }
  SHOCKMIX_INLINE void advance() {
    const int oldest = slot_[History - 1];
    SHOCKMIX_UNROLL
    for (int back = History - 1; back > 0; --back) {
      if constexpr (in_registers) ring_[back] = ring_[back - 1];
      else slot_[back] = slot_[back - 1];
    }
    slot_[0] = oldest;
  }

 private:
  static constexpr bool in_registers = Lanes::width == 1;  // which cannot be indexed, so the records move
  SHOCKMIX_INLINE static unsigned own(int i) { return in_registers ? 0 : unsigned(i) / Lanes::width; }
  Vec<Vec<Record, Depth>, History> ring_;
  Vec<int, History> slot_;
};

/// Lanes lie along the sweep, and the team moves on by a chunk of them. Neighbours belong to other lanes, so the
/// windows are in team scratch, which holds `Words` numbers a lane, and barriers stand between the stages.
template <class Lanes, int Words> class AlongRow {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr bool threads = Lanes::width == 1;
  static constexpr int history = 2, margin = threads ? 2 * history : Lanes::width, alignment = 64;
  static constexpr int fitting = (max_scratch_bytes - alignment) / (Words * int(sizeof(Real))) - margin;
  static constexpr int unit = threads && fitting >= 32 ? 32 : max(Lanes::width, 4);

 public:
  static constexpr bool across = false;
  static constexpr int chunk = min(fitting / unit * unit, 512 / int(sizeof(Real))), pitch = margin + chunk;
  static constexpr int scratch_bytes = Words * pitch * int(sizeof(Real)) + alignment;
  static constexpr int first = -max(Lanes::width, march_lag), step = chunk;
  static_assert(chunk > 0 && scratch_bytes <= max_scratch_bytes);

  static int team_size() { return Lanes::team_size(chunk); }
  static Int3 tile(int /*axis*/, int /*team_size*/) { return {64 * chunk + first, 1, 1}; }

  SHOCKMIX_INLINE explicit AlongRow(const Team& team)
      : free_(static_cast<Real*>(team.team_shmem().get_shmem_aligned(scratch_bytes - alignment, alignment))) {}

  template <class Record, int History> class Window {
   public:
    SHOCKMIX_INLINE explicit Window(AlongRow& march) : rows_{march.free_ + margin} {
      march.free_ += words_in<V, Record> * pitch;
    }

    /// A chunk's last records are the next one's history, which lies just below lane 0. Packs move them there when
    /// the next chunk starts. Threads cannot do that without another barrier, so they write them twice, into two
    /// places for the history that take turns.
    SHOCKMIX_INLINE void put(int i, const Record& record) {
      if (threads && i + History > chunk) rows_.store(i - chunk - (history - turn_), record);
      if (!threads && SHOCKMIX_RARELY(i == 0)) rows_.store(-Lanes::width, get<0>(chunk - Lanes::width));
      rows_.store(i, record);
    }
    template <int Back> SHOCKMIX_INLINE Record get(int i) const {
      static_assert(Back < History && Back <= history);
      return rows_.load(i - Back - (threads && i < Back ? turn_ : 0));
    }
    SHOCKMIX_INLINE void advance() { turn_ = history - turn_; }

   private:
    ScratchRows<V, Record, pitch> rows_;
    int turn_ = 0;
  };

 private:
  Real* free_;
};

/// Lanes lie along x, so loads stay contiguous, and the team moves on by one row. Each lane reads only its own past:
/// the windows are rings that a thread keeps to itself (in registers, on a GPU), and need no barrier.
template <class Lanes, int Words> class AcrossRows {
 public:
  static constexpr bool across = true;
  static constexpr int scratch_bytes = 0, first = -march_lag, step = 1;

  static int team_size() { return Lanes::team_size(64); }
  static Int3 tile(int axis, int team_size) {
    Int3 extent = {team_size * Lanes::depth * Lanes::width, 1, 1};
    extent[axis] = Lanes::width == 1 ? 32 : 128;  // a GPU needs many teams; a CPU, few starts
    return extent;
  }

  SHOCKMIX_INLINE explicit AcrossRows(const Team&) {}

  template <class Record, int History> struct Window : Ring<Lanes, Record, History, Lanes::depth> {
    SHOCKMIX_INLINE explicit Window(AcrossRows&) {}
  };
};

}  // namespace shockmix
