#pragma once

#include "io/output/sampled_fields.hpp"
#include "io/output/xdmf.hpp"
#include "io/storage/folder.hpp"
#include "support/stopwatch.hpp"

namespace shockmix {

/// Writes the numbered snapshots of a folder, with their pictures and their XDMF series.
class SnapshotSeries {
 public:
  SnapshotSeries(const Case& setup, ResultFolder& folder) : setup_(setup), folder_(folder) {}

  static bool may_write(const Case& setup, const std::string& name);

  /// Goes on after snapshots that the folder holds already.
  void resume(std::vector<double> times) { times_ = std::move(times); }
  void add(const SampledFields& fields);
  /// Makes a movie of each image that asks for one.
  void finish();
  /// Brings the XDMF files up to date.
  void flush();

  const std::vector<double>& times() const { return times_; }
  /// The path is empty if no picture was drawn.
  const Path& last_picture() const { return last_picture_; }

 private:
  const Case& setup_;
  ResultFolder& folder_;
  std::vector<double> times_;
  std::vector<XdmfEntry> entries_;
  std::size_t listed_ = 0;
  Stopwatch since_listed_;
  Path last_picture_;
};

}  // namespace shockmix
