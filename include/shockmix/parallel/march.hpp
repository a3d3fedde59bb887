// A march is how a team walks a tile in the direction of a sweep. A kernel is a chain of phases. Each puts a record
// for every lane into a window, from which the next gets that record and those up to History - 1 cells behind it.
#pragma once

#include "shockmix/core/vec.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {

/// A phase reads up to this many cells behind the newest one.
inline constexpr int march_lag = 4;

/// These records lie in team scratch, with a row of `Pitch` lanes for each of their words.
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

/// A ring holds the last few records of each of a thread's `Depth` Values, which the thread keeps to itself.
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
  static constexpr bool in_registers = Lanes::width == 1;  // Those cannot be indexed, so the records move.
  SHOCKMIX_INLINE static unsigned own(int i) { return in_registers ? 0 : unsigned(i) / Lanes::width; }
  Vec<Vec<Record, Depth>, History> ring_;
  Vec<int, History> slot_;
};

/// This gives a lane's last three records. Each is fetched where it is used, as a copy would not fit into registers.
template <class Window> struct ThreeOf {
  const Window& window;
  int lane;

  SHOCKMIX_INLINE decltype(auto) before() const { return window.template get<2>(lane); }
  SHOCKMIX_INLINE decltype(auto) here() const { return window.template get<1>(lane); }
  SHOCKMIX_INLINE decltype(auto) after() const { return window.template get<0>(lane); }
};
template <class Window> SHOCKMIX_INLINE ThreeOf<Window> three_of(const Window& window, int lane) {
  return {window, lane};
}

/// Lanes lie along the sweep, and the team moves on by a chunk of them. Neighbours belong to other lanes, so the
/// windows are in team scratch, which holds `Words` numbers a lane, and barriers stand between the phases.
template <class Lanes, int Words, int /*DeepWords*/> class AlongRow {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr bool threads = Lanes::width == 1;
  static constexpr int history = 2, margin = threads ? 2 * history : Lanes::width, alignment = scratch_alignment;
  static constexpr int fitting = (max_scratch_bytes - alignment) / (Words * int(sizeof(Real))) - margin;
  static constexpr int unit = threads && fitting >= 32 ? 32 : max(Lanes::width, 4);

 public:
  static constexpr bool across = false;
  static constexpr int widest = min(fitting / unit * unit, 512 / int(sizeof(Real)));
  static constexpr int chunk = threads ? min(widest, int(Lanes::most_threads)) : widest, pitch = margin + chunk;
  static constexpr int scratch_bytes = Words * pitch * int(sizeof(Real)) + alignment;
  static constexpr int first = -max(Lanes::width, march_lag), step = chunk;
  static_assert(chunk > 0 && scratch_bytes <= max_scratch_bytes);

  static constexpr int team_size() { return Lanes::team_size(chunk); }
  static TileShape tile(int /*axis*/, int /*team_size*/) {
    return {{(threads ? 8 : 64) * chunk + first, threads ? 1 : 16, 1}, 1};
  }

  /// Calls f(corner, lanes) for each row of a tile.
  template <class F> SHOCKMIX_INLINE static void for_each_lane_set(const Int3& tile, const F& f) {
    for (int j = 0; j < (threads ? 1 : tile[1]); ++j) f(Int3{0, j, 0}, chunk);
  }
  /// Returns how far ahead to prefetch.
  SHOCKMIX_INLINE static Index ahead(const Layout& layout, int /*axis*/) {
    return layout.dim > 1 ? layout.stride[1] : 2 * step;
  }
  /// Returns whether the windows must advance after the round that starts at cell k.
  SHOCKMIX_INLINE static bool moves_on(int k, int length) { return k + step < length; }

  /// This is for a record that only its own lane reads, in the same round.
  template <class Record> using Own = Ring<Lanes, Record, 1, threads ? 1 : chunk / Lanes::width>;

  SHOCKMIX_INLINE explicit AlongRow(const Team& team) : free_(scratch_of<Real>(team, scratch_bytes)) {}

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
      rows_.store(i, record);
    }
    template <int Back> SHOCKMIX_INLINE Record get(int i) const {
      static_assert(Back < History && Back <= history);
      return rows_.load(i - Back - (threads && i < Back ? turn_ : 0));
    }
    SHOCKMIX_INLINE void advance() {
      if constexpr (threads) turn_ = history - turn_;
      else rows_.store(-Lanes::width, get<0>(chunk - Lanes::width));
    }

   private:
    ScratchRows<V, Record, pitch> rows_;
    int turn_ = 0;
  };

 private:
  Real* free_;
};

/// Lanes lie along x, so loads stay contiguous, and the team moves on by one row. Each lane reads only its own past:
/// the windows are rings that a thread keeps to itself, and need no barrier. On a GPU they are in registers, but for
/// the past of the one window that is three deep, whose records have `DeepWords`: it is in scratch if it fits.
template <class Lanes, int /*Words*/, int DeepWords> class AcrossRows {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr int threads = Lanes::team_size(64),
                       deep_bytes = 2 * DeepWords * threads * int(sizeof(Real)) + scratch_alignment;

 public:
  static constexpr bool across = true;
  static constexpr int scratch_bytes = !Lanes::on_cpu && deep_bytes <= max_scratch_bytes ? deep_bytes : 0;
  static constexpr int first = -march_lag, step = 1;

  static constexpr int team_size() { return threads; }
  static TileShape tile(int axis, int team_size) {
    Int3 extent = {team_size * Lanes::depth * Lanes::width, 1, 1};
    extent[axis] = Lanes::width == 1 ? 32 : 128;  // A GPU needs many teams, and a CPU few starts.
    return {extent, axis};
  }

  /// Calls f(corner, lanes) for each group of columns. Only a CPU's tile can have several.
  template <class F> SHOCKMIX_INLINE static void for_each_lane_set(const Int3& tile, const F& f) {
    constexpr int group = Lanes::depth * Lanes::width;
    if constexpr (Lanes::width == 1) f(Int3{}, tile[0]);
    else
      for (int i = 0; i < tile[0]; i += group) f(Int3{i, 0, 0}, min(group, tile[0] - i));
  }
  SHOCKMIX_INLINE static Index ahead(const Layout& layout, int axis) { return 2 * component(layout.stride, axis); }
  SHOCKMIX_INLINE static bool moves_on(int /*k*/, int /*length*/) { return true; }

  template <class Record> using Own = Ring<Lanes, Record, 1, Lanes::depth>;

  SHOCKMIX_INLINE explicit AcrossRows(const Team& team) {
    if constexpr (scratch_bytes > 0) own_ = scratch_of<Real>(team, scratch_bytes) + team.team_rank();
  }

 private:
  template <class Record, int History> struct PrivateWindow : Ring<Lanes, Record, History, Lanes::depth> {
    SHOCKMIX_INLINE explicit PrivateWindow(AcrossRows&) {}
  };

  template <class Record> class DeepWindow {
   public:
    SHOCKMIX_INLINE explicit DeepWindow(AcrossRows& march) : rows_{march.own_} {}

    SHOCKMIX_INLINE void put(int, const Record& record) {
      oldest_ = rows_.load(newest_);
      rows_.store(newest_, record);
    }
    template <int Back> SHOCKMIX_INLINE Record get(int) const {
      SHOCKMIX_RELOAD;  // A record that stayed in registers between its uses would leave room for fewer teams.
      if constexpr (Back == 2) return oldest_;
      else return rows_.load(Back == 0 ? newest_ : half - newest_);
    }
    SHOCKMIX_INLINE void advance() { newest_ = half - newest_; }

   private:
    static constexpr int half = DeepWords * threads;
    ScratchRows<V, Record, threads> rows_;
    Record oldest_;  // Its place in scratch has gone to the newest.
    int newest_ = 0;
  };

  Real* own_ = nullptr;

 public:
  template <class Record, int History> using Window =
      std::conditional_t<(History == 3 && scratch_bytes > 0), DeepWindow<Record>, PrivateWindow<Record, History>>;
};

}  // namespace shockmix
