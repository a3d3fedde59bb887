// A forecast is what can be said of a case without allocating its field.
#pragma once

#include "case/case.hpp"
#include "initial/painter.hpp"
#include "run/cell_numbers.hpp"

namespace shockmix {

struct Forecast {
  struct RegionState {
    std::size_t region;
    Point at;  ///< where a state that varies was taken
    OutputCell state;
    std::optional<Painter::ShockStates> shock;
    std::optional<double> cell_reynolds{}, cell_weber{};
  };

  std::vector<RegionState> states;
  Words warnings;
  CellNumbers::FirstStep first_step{};
  double memory_bytes = 0, disk_bytes = 0;            ///< if no block is split
  double most_memory_bytes = 0, most_disk_bytes = 0;  ///< if all are, as far as refine.max_bytes allows
  double steps = 0;                                   ///< if the fastest wave stays as fast as at the start
};

/// Looks at a lattice of at most so many cells. Throws InputError for a state there that is not admissible.
Forecast forecast(const Case& setup, double cells = 40000);

/// Returns the forecast's warnings about refinement. They take no time to find, so a run gives them too.
Words refinement_warnings(const Case& setup);

/// Throws InputError if the disk of this folder cannot hold the least that the run would write, from its start or from
/// the time at which it is resumed. A run that starts afresh may use the room of the results that it replaces.
void require_disk_space(const Case& setup, const Path& folder, std::optional<double> resumed_at);

void print_warnings(const Words& warnings);

}  // namespace shockmix
