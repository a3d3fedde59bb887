#pragma once

#include "domain/mesh.hpp"
#include "shockmix/kernels/cell_access.hpp"

namespace shockmix {

/// This is all that measurement knows of a solver's field.
class Sampler {
 public:
  virtual ~Sampler() = default;
  virtual const Mesh& mesh() const = 0;
  virtual const Layout& layout() const = 0;
  virtual void fill_ghosts() const = 0;
  virtual void sample(const CellChoice& cells, const Span<OutputCell>& samples) const = 0;
};

/// This says where this rank keeps the cells that hold some cells of the finest level.
struct Located {
  std::vector<Index> offsets;
  std::vector<int> places;  ///< of each cell in `offsets`; -1 if it is on another rank

  Located(const Sampler& sampler, const std::vector<Int3>& cells);
};

std::unique_ptr<Meter> make_device_meter(const Sampler& sampler, const Materials& materials);

}  // namespace shockmix
