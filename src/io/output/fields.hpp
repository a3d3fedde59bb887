// Fields show a flow at one time, by name and a slab at a time.
#pragma once

#include "blocks/block_map.hpp"
#include "case/case.hpp"
#include "case/field_names.hpp"
#include "solver/frame_place.hpp"
#include "support/table.hpp"

namespace shockmix {

struct BlockOutline {
  int level;
  Bounds bounds;
};

BlockOutline outline_of(const BlockMap& map, int block, const Point& offset);

/// A refined flow is resampled to the cells of one level. The grid and the velocities are those of the fixed frame, and
/// every field but `solid` is NaN within obstacles.
class Fields {
 public:
  Fields(const Case& setup, double time, Index step, int level, const FramePlace& frame)
      : setup_(setup),
        grid_(setup.problem.grid.at_level(level).moved(frame.offset)),
        frame_(frame),
        time_(time),
        step_(step),
        level_(level) {}
  virtual ~Fields() = default;

  const Case& setup() const { return setup_; }
  const Grid& grid() const { return grid_; }
  const FramePlace& frame() const { return frame_; }
  int level() const { return level_; }
  double time() const { return time_; }
  Index step() const { return step_; }

  /// Returns each field's values in the box, x running fastest. Besides field_names() the names may be schlieren
  /// views, which give the size of the gradient of density or of pressure.
  std::vector<Values> read(const Words& names, const CellBox& box) const;
  /// Returns the fields that read() takes these from, each once.
  Words held_for(const Words& names) const;
  bool can_read(const Words& names) const;

  /// Returns no outlines unless the flow is refined.
  virtual std::vector<BlockOutline> outlines() const = 0;

 protected:
  /// Returns whether read_held() knows the field. If not, speed, vorticity and gradients are worked out from other
  /// fields.
  virtual bool holds(const std::string& name) const = 0;
  virtual std::vector<Values> read_held(const Words& names, const CellBox& box) const = 0;

 private:
  bool is_derived(const std::string& name) const;
  Values derive(const std::string& name, const CellBox& box) const;

  const Case& setup_;
  Grid grid_;
  FramePlace frame_;
  double time_;
  Index step_;
  int level_;
};

}  // namespace shockmix
