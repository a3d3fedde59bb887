#pragma once

#include "initial/stored/embedding.hpp"

namespace shockmix {

/// This is all that can be known of an initial file without the case's equations of state.
struct OpenFile {
  /// Throws std::runtime_error with the cause.
  OpenFile(const Path& path, const Placement& given, const Grid& grid, const Words& materials);

  /// Calls visit(density, fractions) for the cells at the root, until it returns false.
  void scan(const std::function<bool(double, const PerMaterial&)>& visit) const;

  /// Adds warnings of what the file holds in vain, and of what it lacks.
  void warn_of_datasets(const Materials& materials, bool needs_each_mass, Words& all) const;
  /// Adds a warning for each edge of the file that is in motion, and that the grid reaches beyond.
  void warn_of_edges(const Transfer& transfer, const Grid& grid, Words& all) const;

  Words warnings;  ///< Each goes on from the file's name.
  h5::File file;
  DatasetNames names;
  Placement placement;
  Embedding embedding;
  Patch root;
  StoredMesh mesh;
  double resolution;
};

}  // namespace shockmix
