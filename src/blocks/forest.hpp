// p4est keeps the tree of blocks, its 2:1 balance and its partition. Each base block is one tree.
#pragma once

#include <string>

#include "blocks/leaf.hpp"
#include "ranks/ranks.hpp"

namespace shockmix {

/// Returns an empty text in a build without p4est.
std::string p4est_version_text();

/// Every method must be called by all the ranks.
class Forest {
 public:
  /// Returns whether this build has MPI and p4est. If it has not, the constructor throws.
  static bool is_available();

  /// Deals the base blocks out evenly to the ranks, and starts MPI if that is not running. A 1D grid cannot be refined.
  Forest(const Ranks& ranks, int dim, const Int3& base_blocks, const Vec<bool, 3>& periodic);
  Forest(const Forest&) = delete;
  Forest& operator=(const Forest&) = delete;
  ~Forest();

  /// Returns the leaves of all the ranks. Their order does not depend on the number of ranks, and the ranks rise along
  /// it.
  std::vector<Leaf> leaves() const;

  /// `wanted` has a level for each of leaves(). A leaf below its level is split once, and a family whose leaves are all
  /// above theirs is joined once. The tree is then balanced across faces, edges and corners, and partitioned again.
  void adapt(const std::vector<int>& wanted);

  /// Refines the base blocks into the stored leaves, whatever their ranks. Throws std::runtime_error unless the result
  /// is balanced and has the same levels and places in the same order.
  void restore(const std::vector<Leaf>& stored);

 private:
  class Trees;
  std::unique_ptr<Trees> trees_;
};

}  // namespace shockmix
