#pragma once

#include "domain/mesh.hpp"
#include "shockmix/kernels/cell_access.hpp"
#include "shockmix/kernels/regions.hpp"

namespace shockmix {

/// This is all that measurement knows of a solver's field.
class Sampler {
 public:
  virtual ~Sampler() = default;
  virtual const Mesh& mesh() const = 0;
  virtual const Layout& layout() const = 0;
  virtual void fill_ghosts() const = 0;
  /// A sample's velocity is less than that in the fixed frame by this.
  virtual Point frame_velocity() const = 0;
  /// Gives each cell of some small tiles its vorticity, or the size of that in 3D, in the order of a CellChoice.
  virtual void sample_vorticity(const Span<Tile>& tiles, const Span<double>& values) const = 0;
  virtual void sample(const CellChoice& cells, const Span<OutputCell>& samples, bool with_heat) const = 0;
  virtual void add_up_regions(const Span<RegionTile>& tiles, const Span<RegionTotals>& parts) const = 0;
};

}  // namespace shockmix
