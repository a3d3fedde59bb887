// All that output and measurement know of a model: a kernel that describes cells. What follows is compiled once.
#pragma once

#include <functional>

#include "device/transfer.hpp"
#include "stepper/stepper.hpp"

namespace shockmix {

/// Fills `samples` with the cells in `list` or, if that is empty, with those of `box`.
using Sampler =
    std::function<void(const CellBox& box, const Kokkos::View<Int3*>& list, const Kokkos::View<Sample*>& samples)>;

Kokkos::View<Sample*> sample_buffer(Index size);

std::vector<Sample> read_samples(const Sampler& sampler, const CellBox& box);
std::vector<Sample> read_samples(const Sampler& sampler, const std::vector<Int3>& cells);

/// Throws BadCell for the first cell that is.
void throw_if_bad(const Sampler& sampler, const Grid& grid);

std::unique_ptr<Meter> make_device_meter(const Problem& problem, Sampler sampler);

}  // namespace shockmix
