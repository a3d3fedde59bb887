// A one-step scheme needs the mean of a quantity over the part of the upwind cell that crosses a face in one step. Its
// excess over that cell's own value is of fifth order here (Daru and Tenaud 2004), and is bounded in the manner of
// Suresh and Huynh (1997), which lets smooth extrema pass.
#pragma once

#include "shockmix/reconstruction/limiter.hpp"

namespace shockmix {

/// These are one quantity's jumps, each right minus left, at a face and at those upwind and downwind of it.
template <class V> struct UpwindJumps {
  V farther, behind, own, ahead;

  /// `jumps` are at five faces in a row. The flow runs toward the last of them where it is `forward`.
  SHOCKMIX_INLINE UpwindJumps(MaskOf<V> forward, const Vec<V, 5>& jumps)
      : farther(select(forward, jumps[0], jumps[4])),
        behind(select(forward, jumps[1], jumps[3])),
        own(jumps[2]),
        ahead(select(forward, jumps[3], jumps[1])) {}

  /// Returns the changes from each jump to the next.
  SHOCKMIX_INLINE Vec<V, 3> bends() const { return {behind - farther, own - behind, ahead - own}; }
};

/// This gives the excess at one Courant number nu, with the sign of the jumps. Where they are all equal it is Lax and
/// Wendroff's, (1 - nu)/2 of a jump.
template <class V> class FifthOrder {
 public:
  /// With d for the face's jump and differences taken upwind or about the face in turn, the unbounded excess is
  ///
  ///     h d - c3 (first difference) - c4 (second difference) + c5 (third difference),
  ///
  /// where h = (1 - nu)/2, c3 = h (1 + nu)/3, c4 = c3 (2 - nu)/4 and c5 = c4 (2 + nu)/5. Here its terms are collected
  /// by the three first differences, which the bounds need too.
  SHOCKMIX_INLINE explicit FifthOrder(V nu) : h_(fma(V(-0.5), nu, V(0.5))), reach_((h_ + h_) / max(nu, h_)) {
    const V c3 = h_ * fma(V(1.0 / 3), nu, V(1.0 / 3)), c4 = c3 * fma(V(-0.25), nu, V(0.5));
    weights_ = {c4 * fma(V(0.2), nu, V(0.4)), fma(c4, fma(V(-0.4), nu, V(0.2)), -c3), c4 * fma(V(0.2), nu, V(-0.6))};
  }

  /// This makes no new extremum.
  SHOCKMIX_INLINE V strict(const UpwindJumps<V>& d) const {
    return minmod(unbounded(d), minmod(d.own, reach_ * d.behind));
  }

  /// This lets smooth extrema pass, except in the lanes that are `monotone`. Branching round the bounds where they do
  /// not act would be slower, as round-off decides that in much of a flow.
  SHOCKMIX_INLINE V excess(const UpwindJumps<V>& d, MaskOf<V> monotone = V(0) < V(0)) const {
    const Vec<V, 3> bends = d.bends();
    const V steepest = reach_ * d.behind, bend = select(monotone, V(0), bends[1]);
    const V median = V(0.5) * (d.own - curvature(bend, bends[2]));
    const V curved = V(0.5) * fma(reach_, curvature(bend, bends[0]), steepest);
    const V low = min(max(min(d.own, median), min(steepest, curved)), V(0));
    const V high = max(min(max(d.own, median), max(steepest, curved)), V(0));
    return clamp(unbounded(d), low, high);
  }

 private:
  SHOCKMIX_INLINE static V minmod(V x, V y) { return limit<Limiter::minmod>(x, y); }

  /// Returns minmod(x, y, 4 x - y, 4 y - x) of two second differences, which is zero unless they are alike.
  SHOCKMIX_INLINE static V curvature(V x, V y) {
    const V low = min(x, y), high = max(x, y);
    return max(min(low, fma(V(4), low, -high)), min(max(high, fma(V(4), high, -low)), V(0)));
  }

  SHOCKMIX_INLINE V unbounded(const UpwindJumps<V>& d) const {
    const Vec<V, 3> bends = d.bends();
    return fma(weights_[0], bends[0], fma(weights_[1], bends[1], fma(weights_[2], bends[2], h_ * d.own)));
  }

  V h_;
  V reach_;  ///< min((1 - nu)/nu, 2): a greater share of the jump behind would overshoot in the upwind cell
  Vec<V, 3> weights_;
};

/// Returns the excess of each of the five-equation model's contact strengths. jumps(k) gives strength k at five faces
/// in a row, and `upwind` is the state of the cell that the flow leaves. The fractions make no new extremum, and nor
/// does a material's mass where its fraction varies.
template <class Model, class V, class Jumps>
SHOCKMIX_INLINE typename Model::Contact contact_excess(V nu, MaskOf<V> forward, const typename Model::State& upwind,
                                                       const Jumps& jumps) {
  constexpr double least_variation = 1e-6;
  const FifthOrder<V> scheme(nu);
  typename Model::Contact excess;
  V variation = V(0);
  SHOCKMIX_UNROLL
  for (int k = Model::contact_fraction; k < excess.size; ++k) {
    const Vec<V, 5> own = jumps(k);
    excess[k] = scheme.strict({forward, own});
    variation = max(variation, (abs(own[0]) + abs(own[4])) + (abs(own[1]) + abs(own[3])) + abs(own[2]));
  }
  const auto fractions = Model::fractions(upwind);
  SHOCKMIX_UNROLL
  for (int k = 0; k < Model::contact_fraction; ++k) {
    if (k < Model::n_materials && Model::n_materials > 1)
      excess[k] = scheme.excess({forward, jumps(k)}, variation >= V(least_variation) * fractions[k]);
    else excess[k] = scheme.excess({forward, jumps(k)});
  }
  return excess;
}

}  // namespace shockmix
