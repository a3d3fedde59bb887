#pragma once

#include "stepper/stepper.hpp"

namespace shockmix {

/// The two-material stepper in a GPU's mapping, with teams of CPU threads. A row sweep has three barriers a round;
/// `dropped_barrier` takes out one of them, counted from 0.
std::unique_ptr<Stepper> make_team_stepper(const Problem& problem, int team_size, int dropped_barrier = -1);

}  // namespace shockmix
