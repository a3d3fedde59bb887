// An XDMF file shows the snapshots of a 2D or 3D run to ParaView and VisIt as a time series.
#pragma once

#include "io/output/blocks_group.hpp"

namespace shockmix {

/// An entry holds what a series must know of one snapshot.
struct XdmfEntry {
  std::string file;
  double time;
  BlockMeshSize mesh;
};

/// A refined run's snapshots differ in size, so this opens them. It returns nothing for one that has gone or is
/// unreadable.
std::optional<XdmfEntry> xdmf_entry(const Case& setup, const Path& snapshot, double time);

std::string xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries);
/// Describes the cells that a refined run really holds, as one unstructured mesh.
std::string blocks_xdmf_text(const Case& setup, const std::vector<XdmfEntry>& entries);

}  // namespace shockmix
