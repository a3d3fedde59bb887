#pragma once

#include "case/case.hpp"
#include "io/storage/hdf5.hpp"
#include "support/table.hpp"

namespace shockmix {

/// These are the means of a case's profiles, at each time that they were measured.
class Profiles {
 public:
  /// Any that are of this time or a later one are dropped first. Nothing is added if there are no means.
  void add(double time, const std::vector<Values>& means);
  const Values& times() const { return times_; }
  /// Returns a profile's means, one time after the other.
  const Values& means(std::size_t profile) const { return means_[profile]; }

  /// Writes the datasets of profiles.h5, with `prefix` before their names.
  void write(const h5::File& file, const std::string& prefix, const Case& setup) const;
  /// Throws std::runtime_error if they are missing, or do not fit the case.
  void read(const h5::File& file, const std::string& prefix, const Case& setup);

 private:
  Values times_;
  std::vector<Values> means_;
};

}  // namespace shockmix
