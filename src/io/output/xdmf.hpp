// The time series of a 2D or 3D run, for ParaView and VisIt.
#pragma once

#include "io/output/blocks_group.hpp"

namespace shockmix {

/// What a series must know of one snapshot.
struct XdmfEntry {
  std::string file;
  double time;
  BlockMeshSize mesh;
};

/// A refined run's snapshots differ in size, so they are opened. Nothing if one has gone or can no longer be read.
std::optional<XdmfEntry> xdmf_entry(const Case& setup, const Path& snapshot, double time);

std::string xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries);
/// The cells that a refined run really holds, as one unstructured mesh.
std::string blocks_xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries);

}  // namespace shockmix
