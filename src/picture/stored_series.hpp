#pragma once

#include <list>

#include "io/output/stored_fields.hpp"

namespace shockmix {

/// This keeps some snapshots open, for a figure that shows them all.
class StoredSeries {
 public:
  /// Keep the case alive beside this. Throws std::runtime_error if a file is no snapshot.
  StoredSeries(const Case& setup, const std::vector<Path>& files) {
    for (const Path& file : files) times_.push_back(&fields_.emplace_back(setup, snapshots_.emplace_back(file)));
  }

  const std::vector<const Fields*>& times() const { return times_; }

 private:
  std::list<StoredSnapshot> snapshots_;
  std::list<StoredFields> fields_;
  std::vector<const Fields*> times_;
};

}  // namespace shockmix
