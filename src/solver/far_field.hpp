// An open side with a centre stands for the whole fluid beyond it. With p' = p - p_far, a spherical wave that runs out
// from the centre has
//
//     Z u = C (p' + I),    dI/dt = (c/r) p',
//
// where u is the velocity along the side's normal, r is the distance from the centre, and C is the cosine between that
// ray and the normal. A cylindrical wave has half that rate. The term I is the inertia of the fluid beyond the side,
// without which a bubble does not ring. The host keeps it, for the faces of the base grid, alike on all the ranks.
// Within a batch of steps, domain/far_field_kernel.hpp carries it on.
#pragma once

#include "shockmix/mesh/side_face.hpp"
#include "solver/side_states.hpp"

namespace shockmix {

/// All the problem's ranks must call each method.
class FarField {
 public:
  /// Keep the problem alive beside it.
  explicit FarField(const Problem& problem) : problem_(problem) {}

  /// Returns the number of a side's first face among faces(), or -1 if the side has no centre.
  static Index first_face(const Problem& problem, int axis, int side);

  void start(const Paint& paint);
  /// Takes I to the end of a step from t, by the field at its start.
  void advance(const FieldAccess& field, double t, double dt);

  const std::vector<SideFace>& faces() const { return faces_; }
  const std::vector<FarSide>& far_sides() const { return far_sides_; }
  /// Returns the cells beside the faces, side after side.
  const std::vector<SideCells>& sides() const { return sides_; }
  std::vector<double> memory() const;
  /// Throws std::runtime_error if there are too many or too few.
  void restore(const std::vector<double>& memory);

 private:
  const Problem& problem_;
  std::vector<SideCells> sides_;
  std::vector<SideFace> faces_;
  std::vector<FarSide> far_sides_;  ///< one for each face
};

}  // namespace shockmix
