#pragma once

#include "io/output/fields.hpp"
#include "solver/solver.hpp"

namespace shockmix {

/// As Solver::read(), for rank 0 to call alone.
std::vector<OutputCell> read_cells(const Solver& solver, const Ranks& ranks, int level, const CellBox& box);

/// Fields of a stepper, or of anything else that can describe its cells.
class SampledFields : public Fields {
 public:
  using Source = std::function<std::vector<OutputCell>(const CellBox&)>;
  /// The cells that a refined flow really holds, as Solver's blocks(), fill_ghosts() and read_block() give them.
  struct Blocks {
    std::shared_ptr<const BlockMap> map;
    std::function<void()> fill_ghosts;
    std::function<std::vector<OutputCell>(int block, const CellBox&)> read;
  };

  SampledFields(const Case& setup, double time, Index step, Source source)
      : SampledFields(setup, time, step, setup.output.level, std::move(source)) {}
  /// Reads the stepper's field when asked, so it holds only until the next step.
  SampledFields(const Case& setup, double time, Index step, const Solver& solver);

  /// Those that share the flow. Rank 0 may read it alone, as it has the others serve each read.
  const Ranks& ranks() const { return ranks_; }
  /// As read(), from a single call to the source, so that all the ranks can read in step. Nothing for an empty box.
  std::vector<Values> read_at_once(const Words& names, const CellBox& box) const;

  /// Its map is null unless the flow is refined.
  const Blocks& blocks() const { return blocks_; }
  /// On the grid of the block's level, to be read within the block, after blocks().fill_ghosts().
  SampledFields of_block(int block) const;
  std::vector<BlockOutline> outlines() const override;

  /// The same, from a copy in the host's memory that any thread may read, and the size of that copy.
  SampledFields copied() const;
  double copy_bytes() const;

 private:
  SampledFields(const Case& setup, double time, Index step, int level, Source source);

  CellBox with_rim(int block) const;
  bool holds(const std::string& name) const override { return contains(words_of(quantities_), name); }
  std::vector<Values> read_held(const Words& names, const CellBox& box) const override;

  Source source_;
  Ranks ranks_;
  Blocks blocks_;
  WordTable<Quantity> quantities_;
};

}  // namespace shockmix
