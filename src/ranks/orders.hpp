// Rank 0 alone runs the command: it reads the command line, owns the folder, decides and speaks. The other ranks wait
// for its orders, each of which names some work that all must do together.
#pragma once

#include <functional>
#include <string>

#include "ranks/ranks.hpp"

namespace shockmix {

struct Order {
  enum class Kind : char {
    quit,
    attach,     ///< to the devices from `number` on
    listen,     ///< for signals
    poll,       ///< for a signal
    take_case,  ///< `text`, from the file `path`; the orders below are for the last case that was taken
    start,
    prepare_measures,
    step,             ///< toward the time `number`
    preview,          ///< the whole state, if `number` is not 0, and else no longer
    measure,          ///< with the regions, if `number` is not 0
    read,             ///< cells of the level `number`, for rank 0
    fill_snapshot,    ///< `path`
    fill_checkpoint,  ///< `path`
    restore           ///< the checkpoint `path`, whose seal has been checked if `number` is not 0
  };

  Kind kind;
  double number = 0;
  std::string path{}, text{};
};

/// Does `work` as fail_together() does. Rank 0 of several first gives the order, unless it is already carrying one out.
void lead(const Ranks& ranks, const Order& order, const std::function<void()>& work);

/// Says whether all the ranks are at work on an order, so that none may throw alone.
bool is_within_an_order();

/// Every rank but 0 calls this, to obey each order until told to quit. It leaves failures for rank 0 to report.
void follow(const std::function<void(const Order&)>& obey);

/// Passes on an exception from `work` only if every rank has one. Otherwise the others may be waiting for this one,
/// so it prints the message and ends them all.
void fail_together(const Ranks& ranks, const std::function<void()>& work);

}  // namespace shockmix
