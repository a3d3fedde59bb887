#pragma once

namespace shockmix {

/// A kernel reads these cells round each one that it writes.
struct Footprint {
  int first_axis, last_axis;
  int radius;
  bool corners = false;  ///< whether it also reads between those axes

  /// This has no axis, so no ghost cell is filled for it and no face is refluxed.
  static Footprint own_cell() { return {0, -1, 0}; }
};

}  // namespace shockmix
