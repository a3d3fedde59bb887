// A march is a loop of rounds. In each, every lane finishes one cell, in four phases:
//
//     cell     k        k + 1        k + 2
//          |  finish  |          |   derive  |
//                   limit      solve
//
// That is for a radius of 2 cells. With 3, the newest cell is k + 3. This file holds all that differs between the
// marches and between a CPU and a GPU, so that the sweep need not.
#pragma once

#include "shockmix/mesh/field.hpp"
#include "shockmix/parallel/march.hpp"

namespace shockmix {

/// A march reads its cells from one field and writes them to another.
template <class Real> struct MarchEnds {
  const Field<Real>&from, &to;
  const Real* source;  ///< the tile's first cell in `from`
  Real* target;        ///< and in `to`
};

/// In all its methods, `i` is a lane and `ahead` counts from the cell that the lane finishes.
template <class March, class Lanes> class Round {
  using Real = ScalarOf<typename Lanes::Value>;
  static constexpr bool across = March::across;

 public:
  /// Calls body(round) for each round of a tile. The first rounds only fill the windows.
  template <class Body> SHOCKMIX_INLINE static void for_each(const Team& team, const Tile& tile, int axis,
                                                             const MarchEnds<Real>& ends, const Body& body) {
    const Layout &in = ends.from.layout, &out = ends.to.layout;
    const Index out_step = across ? component(out.stride, axis) : 1;
    Round round;
    round.axis_ = axis;
    round.length_ = component(tile.cells.count, axis);
    round.in_step_ = across ? component(in.stride, axis) : 1;
    round.has_small_blocks_ = Lanes::on_cpu && in.block_stride * sizeof(Real) <= 64 * 1024;
    round.in_prefetch_ = round.has_small_blocks_ ? in.block_stride : March::ahead(in, axis);
    round.out_prefetch_ = March::ahead(out, axis);
    round.reads_cache_ = across && Lanes::on_cpu && ends.from.is_cached;
    round.writes_cache_ = !across && Lanes::on_cpu && ends.to.is_cached;
    March::for_each_round(team, tile.cells.count, axis, [&](const MarchPlace& place) SHOCKMIX_LAMBDA_INLINE {
      round.place_ = place;
      round.from_ = ends.source + in.shift(place.corner) + place.k * round.in_step_;
      round.to_ = ends.target + out.shift(place.corner) + place.k * out_step;
      body(round);
    });
  }

  /// At the start of a march, a face lacks one of its cells, or one of the faces beside it.
  SHOCKMIX_INLINE bool can_solve(int i) const { return cell(i) >= -3; }
  SHOCKMIX_INLINE bool can_limit(int i) const { return cell(i) >= -1; }

  /// Says which lanes limit a face of the tile. The others of a SIMD pack may hold anything.
  SHOCKMIX_INLINE auto has_face(int i) const {
    using V = typename Lanes::Value;
    const V lane = Memory<V>::count_from(0);
    return lane < V(live(i)) && (across ? V(0) : lane) >= V(-1 - cell(i));
  }

  /// Runs the phases for all the lanes. A CPU leaves out what the first rounds cannot do. On a GPU such a phase must
  /// still put some record, or the old one would be kept in registers.
  template <class Derive, class Solve, class Limit, class Finish>
  SHOCKMIX_INLINE void run(const Team& team, const Derive& derive, const Solve& solve, const Limit& limit,
                           const Finish& finish) const {
    Lanes::template chain<!across>(
        team, lanes(), derive,
        [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (!(across && Lanes::on_cpu) || can_solve(i)) solve(i);
        },
        [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (!(across && Lanes::on_cpu) || can_limit(i)) limit(i);
        },
        [&](int i) SHOCKMIX_LAMBDA_INLINE {
          if (cell(i) >= 0) finish(i);
        });
  }

  /// Moves the windows on for the next round.
  template <class... Windows> SHOCKMIX_INLINE void advance(Windows&... windows) const {
    if (place_.moves_on) (windows.advance(), ...);
  }

  SHOCKMIX_INLINE int lanes() const { return place_.lanes; }
  /// Returns how many lanes from this one on hold cells of the tile.
  SHOCKMIX_INLINE int live(int i) const { return lanes() - i; }
  /// Returns a cell's place along the march, counted from the tile's first cell.
  SHOCKMIX_INLINE int cell(int i, int ahead = 0) const { return place_.k + ahead + (across ? 0 : i); }
  /// Returns a cell's place in the tile.
  SHOCKMIX_INLINE Int3 place(int i, int ahead = 0) const {
    const int k = place_.k + ahead;
    return place_.corner + Int3{axis_ == 0 ? k + i : i, axis_ == 1 ? k : 0, axis_ == 2 ? k : 0};
  }
  /// Returns that of the face that the lane limits, which has the place of the cell above it.
  SHOCKMIX_INLINE Int3 face(int i) const { return place(i, 1); }

  SHOCKMIX_INLINE const Real* source(int i, int ahead = 0) const { return from_ + ahead * in_step_ + i; }
  SHOCKMIX_INLINE Real* target(int i) const { return to_ + i; }

  /// Between two fused sweeps the cells stay in the cache. The second sweep checks them, as it derives them anyway.
  SHOCKMIX_INLINE bool reads_cache() const { return reads_cache_; }
  SHOCKMIX_INLINE bool writes_cache() const { return writes_cache_; }

  template <class Frame> SHOCKMIX_INLINE void prefetch_source(const Frame& frame, int i) const {
    if (!reads_cache_) frame.template prefetch<Lanes>(source(i, March::radius) + in_prefetch_);
  }
  /// The next tile starts by looking for the other material, with nothing to compute while it waits for memory.
  SHOCKMIX_INLINE void prefetch_next_tile(const AbsentMaterial<Real>& absent, int i) const {
    if (!Lanes::on_cpu) return;
    if (has_small_blocks_) prefetch_source(absent, i);
    else if (!across) prefetch_source(absent, i + length_);
  }
  template <class Frame> SHOCKMIX_INLINE void prefetch_target(const Frame& frame, int i) const {
    if (Lanes::on_cpu && !writes_cache_) frame.template prefetch<Lanes>(target(i) + out_prefetch_);
  }

 private:
  const Real* from_;
  Real* to_;
  Index in_step_, in_prefetch_, out_prefetch_;
  MarchPlace place_;
  int axis_, length_;
  bool has_small_blocks_;  ///< Each is then one tile, and the next is prefetched while this one is swept.
  bool reads_cache_, writes_cache_;
};

}  // namespace shockmix
