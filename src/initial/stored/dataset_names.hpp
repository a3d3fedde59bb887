// Users name their arrays in many ways. This finds the dataset that holds each part of a flow.
#pragma once

#include <optional>

#include "io/storage/hdf5.hpp"
#include "support/text.hpp"

namespace shockmix {

/// A column has one number for each cell. It is a dataset, or one component of a dataset of vectors.
struct Column {
  std::string dataset;
  int component = -1;  ///< along an axis of its own, which is the dataset's last unless `leads`
  bool leads = false;
};

/// These hold one kind of fraction. One material may go without, and takes what is left.
struct FractionColumns {
  std::vector<std::optional<Column>> of;
  bool is_complete() const;
};

struct DatasetNames {
  /// Throws std::runtime_error if a part is missing, has another shape than the density, or could be in two datasets.
  DatasetNames(const h5::File& file, const Words& materials);

  h5::Extent shape;  ///< of the density
  Column density, pressure;
  std::optional<Column> uncut_pressure;
  std::optional<Column> solid;  ///< It marks the cells within obstacles, which have no values.
  Vec<std::optional<Column>, 3> velocity, coordinates;
  FractionColumns by_volume, by_mass;
  Words unused;  ///< This leaves out what shockmix works out from the rest.

  int dim() const { return int(shape.size()); }
  /// Returns the columns with a value for each cell.
  std::vector<Column> fields() const;
};

}  // namespace shockmix
