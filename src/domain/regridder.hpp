// The regridder chooses the blocks: the first ones, and those that a flow calls for.
#pragma once

#include "domain/domain.hpp"

namespace shockmix {

class Forest;

class Regridder {
 public:
  /// A cell's update reads so many cells on either side of it. Keep the problem alive beside the regridder.
  /// `must_be_finest` takes a block's level and cells.
  Regridder(const Problem& problem, int radius, std::function<bool(int, const CellBox&)> must_be_finest);
  ~Regridder();

  /// Starts again from the base grid.
  std::shared_ptr<const BlockMap> base_blocks();
  std::shared_ptr<const BlockMap> stored_blocks(const std::vector<Leaf>& leaves);

  /// At the start, blocks are only split, and smaller traces of a material count.
  enum class Occasion { start, step };

  /// Returns null if the blocks stay as they are. The state is at time t.
  template <class Real>
  std::shared_ptr<const BlockMap> adapted_blocks(const Domain<Real>& domain, double t, Occasion occasion);

 private:
  std::shared_ptr<const BlockMap> blocks_for(const Mesh& mesh, const std::vector<RefinementTags>& tags,
                                             Occasion occasion);

  const Problem& problem_;
  int radius_;
  std::function<bool(int, const CellBox&)> must_be_finest_;
  std::unique_ptr<Forest> forest_;  ///< only for several ranks or levels
};

}  // namespace shockmix
