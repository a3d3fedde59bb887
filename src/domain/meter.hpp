#pragma once

#include "domain/mesh.hpp"

namespace shockmix {

/// All that measurement knows of a stepper's field.
class Sampler {
 public:
  virtual ~Sampler() = default;
  virtual const Mesh& mesh() const = 0;
  virtual const Layout& layout() const = 0;
  virtual void fill_ghosts() const = 0;
  /// The cells at `offsets` or, if there are none, those of `tile`.
  virtual void sample(const Tile& tile, const Kokkos::View<Index*>& offsets,
                      const Kokkos::View<OutputCell*>& samples) const = 0;
};

/// Where this rank keeps the cells that hold some cells of the finest level.
struct Located {
  std::vector<Index> offsets;
  std::vector<int> places;  ///< of each cell in `offsets`; -1 if it is on another rank

  Located(const Sampler& sampler, const std::vector<Int3>& cells);
};

std::unique_ptr<Meter> make_device_meter(const Sampler& sampler, const PerMaterial& cv);

}  // namespace shockmix
