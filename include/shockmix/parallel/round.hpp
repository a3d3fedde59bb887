// A march is a loop of rounds. In each, every lane finishes one cell, in four phases:
//
//     cell     k        k + 1        k + 2
//          |  finish  |          |   derive  |
//                   limit      solve
//
// This file holds all that differs between the marches and between a CPU and a GPU, so that the sweep need not.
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
  template <class Body>
  SHOCKMIX_INLINE static void for_each(const Tile& tile, int axis, const MarchEnds<Real>& ends, const Body& body) {
    const Layout &in = ends.from.layout, &out = ends.to.layout;
    const Index out_step = across ? component(out.stride, axis) : 1;
    Round round;
    round.axis_ = axis;
    round.length_ = component(tile.cells.count, axis);
    round.in_step_ = across ? component(in.stride, axis) : 1;
    round.in_prefetch_ = March::ahead(in, axis);
    round.out_prefetch_ = March::ahead(out, axis);
    round.reads_cache_ = across && Lanes::on_cpu && ends.from.is_cached;
    round.writes_cache_ = !across && Lanes::on_cpu && ends.to.is_cached;
    March::for_each_lane_set(tile.cells.count, [&](const Int3& corner, int width) SHOCKMIX_LAMBDA_INLINE {
      round.corner_ = corner;
      for (int k = March::first; k < round.length_; k += March::step) {
        round.k_ = k;
        round.lanes_ = across ? width : min(int(March::step), round.length_ - k);
        round.from_ = ends.source + in.shift(corner) + k * round.in_step_;
        round.to_ = ends.target + out.shift(corner) + k * out_step;
        body(round);
      }
    });
  }

  /// At the start of a march, a face lacks one of its cells, or one of the faces beside it.
  SHOCKMIX_INLINE bool can_solve(int i) const { return cell(i) > -march_lag; }
  SHOCKMIX_INLINE bool can_limit(int i) const { return cell(i) >= -1; }

  /// Runs the phases for all the lanes. A CPU leaves out what the first rounds cannot do. On a GPU such a phase must
  /// still put some record, or the old one would be kept in registers.
  template <class Derive, class Solve, class Limit, class Finish>
  SHOCKMIX_INLINE void run(const Team& team, const Derive& derive, const Solve& solve, const Limit& limit,
                           const Finish& finish) const {
    Lanes::template chain<!across>(
        team, lanes_, derive,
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
    if (March::moves_on(k_, length_)) (windows.advance(), ...);
  }

  SHOCKMIX_INLINE int length() const { return length_; }
  SHOCKMIX_INLINE int lanes() const { return lanes_; }
  /// Returns how many lanes from this one on hold cells of the tile.
  SHOCKMIX_INLINE int live(int i) const { return lanes_ - i; }
  /// Returns a cell's place along the march, counted from the tile's first cell.
  SHOCKMIX_INLINE int cell(int i, int ahead = 0) const { return k_ + ahead + (across ? 0 : i); }
  /// Returns the place in the tile of the face that the lane limits, which is that of the cell above it.
  SHOCKMIX_INLINE Int3 face(int i) const {
    return corner_ + Int3{axis_ == 0 ? k_ + 1 + i : i, axis_ == 1 ? k_ + 1 : 0, axis_ == 2 ? k_ + 1 : 0};
  }

  SHOCKMIX_INLINE const Real* source(int i, int ahead = 0) const { return from_ + ahead * in_step_ + i; }
  SHOCKMIX_INLINE Real* target(int i) const { return to_ + i; }

  /// Between two fused sweeps the cells stay in the cache. The second sweep checks them, as it derives them anyway.
  SHOCKMIX_INLINE bool reads_cache() const { return reads_cache_; }
  SHOCKMIX_INLINE bool writes_cache() const { return writes_cache_; }

  template <class Frame> SHOCKMIX_INLINE void prefetch_source(const Frame& frame, int i) const {
    if (!reads_cache_) frame.template prefetch<Lanes>(source(i, 2) + in_prefetch_);
  }
  template <class Frame> SHOCKMIX_INLINE void prefetch_target(const Frame& frame, int i) const {
    if (!writes_cache_) frame.template prefetch<Lanes>(target(i) + out_prefetch_);
  }

 private:
  const Real* from_;
  Real* to_;
  Index in_step_, in_prefetch_, out_prefetch_;
  Int3 corner_;
  int axis_, length_, k_, lanes_;
  bool reads_cache_, writes_cache_;
};

}  // namespace shockmix
