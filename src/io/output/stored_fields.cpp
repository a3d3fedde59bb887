#include "io/output/stored_fields.hpp"

#include "io/output/blocks_group.hpp"

namespace shockmix {

StoredFields::StoredFields(const Case& setup, const StoredSnapshot& snapshot)
    : Fields(setup, snapshot.file().number("time"), Index(snapshot.file().number("step")), setup.output.level,
             snapshot.frame()),
      snapshot_(snapshot) {}

std::vector<BlockOutline> StoredFields::outlines() const {
  return setup().is_refined() ? read_outlines(snapshot_.file(), setup()) : std::vector<BlockOutline>();
}

std::vector<Values> StoredFields::read_held(const Words& names, const CellBox& box) const {
  std::vector<Values> values;
  for (const std::string& name : names) values.push_back(snapshot_.read(name, box));
  return values;
}

}  // namespace shockmix
