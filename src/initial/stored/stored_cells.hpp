// Turns a file's arrays into states, a tile at a time, so that a large file never has to fit into memory.
#pragma once

#include <unordered_map>

#include "initial/stored/stored_mesh.hpp"
#include "shockmix/models/materials.hpp"

namespace shockmix {

struct CellAddress {
  int patch = 0;
  Int3 cell{};

  bool operator==(const CellAddress& other) const {
    return patch == other.patch && std::equal(cell.at, cell.at + 3, other.cell.at);
  }
  struct Hash {
    std::size_t operator()(const CellAddress& at) const {
      return ((std::size_t(at.patch) * 1'000'003 + at.cell[2]) * 1'000'003 + at.cell[1]) * 1'000'003 + at.cell[0];
    }
  };
};

/// Returns the fractions of each cell in a box, with the remainder for a material that has no dataset.
std::vector<PerMaterial> read_fractions(const h5::File& file, const FractionColumns& columns, int dim,
                                        const Patch& patch, const CellBox& box);

/// Keep the file, its names and its mesh alive beside it.
class StoredCells {
 public:
  StoredCells(const h5::File& file, const DatasetNames& names, const StoredMesh& mesh, const Materials& materials)
      : file_(file), names_(names), mesh_(mesh), materials_(materials) {}

  const StoredMesh& mesh() const { return mesh_; }
  const Materials& materials() const { return materials_; }

  /// Throws std::runtime_error if the cell holds no state of these materials.
  Primitive at(const CellAddress& address) const;
  /// Returns nothing for such a cell. A file may have them where the case does not look.
  std::optional<Primitive> find(const CellAddress& address) const;

 private:
  enum class Flaw : char { none, fractions, state, solid };
  struct Cell {
    Primitive state;
    Flaw flaw;
  };
  const Cell& cell_at(const CellAddress& address) const;
  std::vector<Cell> read_tile(const Patch& patch, const CellBox& box) const;
  /// Gives each solid cell the state of a fluid one nearby, so that another obstacle may have another outline.
  void fill_solid_cells(const CellBox& box, std::vector<Cell>& cells) const;
  const Cell& first_fluid_cell() const;

  const h5::File& file_;
  const DatasetNames& names_;
  const StoredMesh& mesh_;
  Materials materials_;
  mutable std::unordered_map<CellAddress, std::vector<Cell>, CellAddress::Hash> tiles_;
  mutable Index cells_held_ = 0;
  mutable std::optional<Cell> first_fluid_;
  struct Tile {
    int patch = -1;
    CellBox box;
    const Cell* cells = nullptr;
  };
  mutable Tile last_;  ///< Most cells are asked for just after a neighbour.
};

}  // namespace shockmix
