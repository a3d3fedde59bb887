// The part of a Solver that knows neither the model nor the method: the state on its blocks, its way in and out,
// ghost cells, regridding, and the reports on it.
#pragma once

#include <array>
#include <map>

#include "domain/flux_register.hpp"
#include "domain/ghost_exchange.hpp"
#include "domain/meter.hpp"

namespace shockmix {

class Forest;

/// The sizes of a model and a method.
struct StateShape {
  int n_vars, momentum, masses, materials, axes, copies;
};

template <class Real> class BlockStepper : public Solver, private Sampler {
 public:
  BlockStepper(const Problem& problem, const StateShape& shape, std::unique_ptr<CellKernels<Real>> kernels);
  ~BlockStepper() override;

  Totals start(Paint paint) override;
  Totals regrid() override;
  void restore(const std::vector<Leaf>& leaves) override;
  Totals resume() override;

  std::shared_ptr<const BlockMap> blocks() const override { return mesh_.map; }
  std::vector<OutputCell> read(int level, const CellBox& box) const override;
  std::vector<OutputCell> read(const std::vector<Int3>& cells) const override;
  void fill_ghosts() const override;
  std::unique_ptr<Meter> make_meter() const override { return make_device_meter(*this, problem_.materials.cv); }

  std::vector<OutputCell> read_block(int block, const CellBox& box) const override;
  void write(int block, const CellBox& box, const std::vector<Primitive>& cells) override;
  int variables() const override { return shape_.n_vars; }
  std::vector<double> read_raw(int block, const CellBox& box) const override;
  void write_raw(int block, const CellBox& box, const std::vector<double>& values) override;

 protected:
  /// The ghost cells that a kernel reads: along the axes from `first` to `last`, with or without their corners.
  struct Halo {
    int first, last;
    bool corners;
  };
  using Launch = std::function<void(const KernelArgs<Real>&)>;

  /// The blocks are new, so the tiles must be too.
  virtual void blocks_changed() = 0;
  /// The state is not what a step has left.
  virtual void state_replaced() {}

  const GhostExchange<Real>& gather(const Halo& halo) const;
  void assign(Tiles& tiles, const std::vector<Tile>& boxes, const TileShape& shape, const Halo& halo);

  KernelArgs<Real> pass(const Field<Real>& from, const Field<Real>& to, const Tiles& tiles, int axis, double dt) const;

  /// Fills the ghost cells of pass.from, launches on every tile, and corrects the seams along the halo's axes.
  /// `redo` may launch after the tiles and before the seams. `weight` is that of the update in the new state.
  void run(KernelArgs<Real> pass, const Halo& halo, const Launch& launch, double weight = 1,
           const Launch& redo = {}) const;

  /// Cuts up those of the boxes whose blocks are corrected after a pass with this halo, and so not counted in it.
  void assign_corrected(Tiles& tiles, std::vector<Tile> boxes, const Halo& halo) const;
  /// This rank's results of the passes since the last call. The census is of so many teams and, if no pass has failed,
  /// of the `corrected` tiles of `field`.
  Reductions::Page own_page(int teams = 0, const Tiles& corrected = {}, const Field<Real>& field = {});
  /// The results of all the ranks.
  Reductions::Page shared(Reductions::Page own) const;
  /// This rank's census of a field on some tiles.
  Reductions::Page look(const Field<Real>& field, const Tiles& tiles);
  /// Of the state, which has this page.
  Totals conclude(const Reductions::Page& page);
  /// Of the state as it stands. Throws BadCell.
  Totals take_totals();

  /// Marks the bad cells of `field` and calls redo(marks), until none is left (true) or it no longer helps (false).
  bool repair(const Field<Real>& field, const std::function<void(const Field<Real>&)>& redo);
  /// Throws BadCell for the first bad cell of the state, or else of what it was advanced to.
  [[noreturn]] void fail(const Field<Real>& advanced) const;

  static constexpr int most_halvings = 8;

  Problem problem_;
  StateShape shape_;
  std::unique_ptr<Forest> forest_;  // only for several ranks or levels
  Mesh mesh_;
  Field<Real> state_;
  std::vector<Field<Real>> spares_;
  Reductions reductions_;
  Counters counters_;

 private:
  const Mesh& mesh() const override { return mesh_; }
  const Layout& layout() const override { return state_.layout; }
  void sample(const Tile& tile, const Kokkos::View<Index*>& offsets,
              const Kokkos::View<OutputCell*>& samples) const override {
    kernels_->sample(state_, tile, offsets, samples);
  }
  std::vector<OutputCell> read_tile(const Field<Real>& field, const Tile& tile) const;
  Contents<Real> contents() const { return {kernels_.get(), shape_.momentum, paint_}; }
  /// The first that is bad or, if none is, the one with the slowest sound. A cell that holds only NaN gets its
  /// values from the state.
  BadCell worst_cell(const Field<Real>& field) const;

  // In regridding.cpp.
  std::shared_ptr<const BlockMap> first_blocks();
  /// Null if the blocks stay as they are. `at_start` only splits, and takes note of smaller traces of a material.
  std::shared_ptr<const BlockMap> adapted_blocks(bool at_start);
  Layout layout_for(Index blocks, int n_vars) const;
  /// How many blocks the fields should have room for. Throws OutOfMemory.
  Index room_for(const BlockMap& map) const;
  void make_room(Field<Real>& field, Index blocks) const;
  /// The state is lost, unless `keep_state`.
  void move_to(const std::shared_ptr<const BlockMap>& map, bool keep_state);
  void paint_blocks();

  std::unique_ptr<CellKernels<Real>> kernels_;
  Paint paint_;
  Tiles all_cells_;
  Field<Real> marks_;
  std::optional<FluxRegister<Real>> seams_;
  std::optional<GhostExchange<Real>> mark_ghosts_;
  mutable std::map<std::array<int, 3>, GhostExchange<Real>> gathers_;
  mutable bool ghosts_filled_ = false;
  Totals latest_;
};

}  // namespace shockmix
