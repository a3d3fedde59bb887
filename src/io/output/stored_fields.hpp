#pragma once

#include "io/output/fields.hpp"
#include "io/storage/stored_snapshot.hpp"

namespace shockmix {

/// The fields in a snapshot of this case. Keep both alive beside it.
class StoredFields : public Fields {
 public:
  StoredFields(const Case& setup, const StoredSnapshot& snapshot);

  std::vector<BlockOutline> outlines() const override;

 private:
  bool holds(const std::string& name) const override { return snapshot_.holds(name); }
  std::vector<Values> read_held(const Words& names, const CellBox& box) const override;

  const StoredSnapshot& snapshot_;
};

}  // namespace shockmix
