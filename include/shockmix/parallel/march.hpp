// A march is how a team walks a tile in the direction of a sweep. A kernel is a chain of phases. Each puts a record
// for every lane into a window, from which the next gets that record and those up to History - 1 cells behind it.
#pragma once

#include "shockmix/core/vec.hpp"
#include "shockmix/parallel/lanes.hpp"

namespace shockmix {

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

/// This gives a lane's last six records in the same way, as those from 2 below to 3 above the fourth last.
template <class Window> struct SixOf {
  const Window& window;
  int lane;

  template <int J> SHOCKMIX_INLINE decltype(auto) at() const { return window.template get<3 - J>(lane); }
};

/// In one round, lane i of the first `lanes` has the cell that lies i along x and k along the march from `corner`. On a
/// GPU, each thread may have a place of its own.
struct MarchPlace {
  Int3 corner;
  int k, lanes;
  bool moves_on;  ///< whether the next round needs the windows' past
};

/// Lanes lie along the sweep, and the team moves on by a chunk of them. Neighbours belong to other lanes, so the
/// windows are in team scratch, which holds `Words` numbers a lane, and barriers stand between the phases. A cell
/// depends on `Radius` others on either side.
template <class Lanes, int Words, int /*DeepWords*/, int Radius> class AlongRow {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr bool threads = Lanes::width == 1;
  static constexpr int history = Radius == 2 ? 2 : 2 * Radius - 1, alignment = scratch_alignment;
  static constexpr int margin = threads ? 2 * history : round_up(history, Lanes::width);
  static constexpr int fitting = (max_scratch_bytes - alignment) / (Words * int(sizeof(Real))) - margin;
  static constexpr int unit = threads && fitting >= 32 ? 32 : max(Lanes::width, 4);

 public:
  static constexpr bool across = false;
  static constexpr int widest = min(fitting / unit * unit, 512 / int(sizeof(Real)));
  static constexpr int chunk = threads ? min(widest, int(Lanes::most_threads)) : widest, pitch = margin + chunk;
  static constexpr int scratch_bytes = Words * pitch * int(sizeof(Real)) + alignment;
  static constexpr int radius = Radius, first = -round_up(2 * Radius, Lanes::width);
  static_assert(chunk >= history && scratch_bytes <= max_scratch_bytes);

  static constexpr int team_size() { return Lanes::team_size(chunk); }
  static TileShape tile(int /*axis*/, int /*team_size*/) {
    if constexpr (threads) return {{8 * chunk + first, 1, 1}, 1, 1};
    else return {{64 * chunk + first, 16, 1}, 1};
  }

  /// Calls f(place) for each round of a tile. Threads take its rows end to end, so that short ones leave none idle.
  template <class F> SHOCKMIX_INLINE static void for_each_round(const Team& team, const Int3& tile, int, const F& f) {
    if constexpr (threads) {
      const int rank = team.team_rank(), row = tile[0] - first;
      for (int left = row * tile[1], own = rank, j = 0; left > 0; left -= chunk, own += chunk) {
        for (; own >= row; own -= row) ++j;
        f(MarchPlace{{0, j, 0}, first + own - rank, min(int(chunk), left), true});
      }
    } else {
      for (int j = 0; j < tile[1]; ++j) {
        for (int k = first; k < tile[0]; k += chunk)
          f(MarchPlace{{0, j, 0}, k, min(int(chunk), tile[0] - k), k + chunk < tile[0]});
      }
    }
  }
  /// Returns how far ahead to prefetch.
  SHOCKMIX_INLINE static Index ahead(const Layout& layout, int /*axis*/) {
    return threads ? chunk : layout.dim > 1 ? layout.stride[1] : 2 * chunk;
  }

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
      if constexpr (threads) {
        turn_ = history - turn_;
      } else {
        for (int i = -Lanes::width; i > -History - Lanes::width + 1; i -= Lanes::width)
          rows_.store(i, get<0>(chunk + i));
      }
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
/// A team is one warp, which the rows of a small block still fill.
template <class Lanes, int /*Words*/, int DeepWords, int Radius> class AcrossRows {
  using V = typename Lanes::Value;
  using Real = ScalarOf<V>;
  static constexpr int threads = Lanes::team_size(backend.warp),
                       deep_bytes = 2 * DeepWords * threads * int(sizeof(Real)) + scratch_alignment;

 public:
  static constexpr bool across = true;
  static constexpr int scratch_bytes = !Lanes::on_cpu && deep_bytes <= max_scratch_of_warp ? deep_bytes : 0;
  static constexpr int radius = Radius, first = -2 * Radius;

  static constexpr int team_size() { return threads; }
  static TileShape tile(int axis, int team_size) {
    Int3 extent = {team_size * Lanes::depth * Lanes::width, 1, 1};
    extent[axis] = Lanes::width == 1 ? 32 : 128;  // A GPU needs many teams, and a CPU few starts.
    return {extent, axis, Lanes::width == 1 ? 3 - axis : -1};
  }

  /// Calls f(place) for each round of a tile. A CPU takes one group of columns after the other. Threads that a narrow
  /// tile leaves over take its other planes.
  template <class F>
  SHOCKMIX_INLINE static void for_each_round(const Team& team, const Int3& tile, int axis, const F& f) {
    const auto march = [&](const Int3& corner, int lanes) SHOCKMIX_LAMBDA_INLINE {
      for (int k = first; k < component(tile, axis); ++k) f(MarchPlace{corner, k, lanes, true});
    };
    if constexpr (Lanes::width == 1) {
      const int plane = team.team_rank() / tile[0];
      if (plane < component(tile, 3 - axis))
        march({-plane * tile[0], axis == 2 ? plane : 0, axis == 1 ? plane : 0}, (plane + 1) * tile[0]);
    } else {
      constexpr int group = Lanes::depth * Lanes::width;
      for (int i = 0; i < tile[0]; i += group) march({i, 0, 0}, min(group, tile[0] - i));
    }
  }
  SHOCKMIX_INLINE static Index ahead(const Layout& layout, int axis) { return 2 * component(layout.stride, axis); }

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
