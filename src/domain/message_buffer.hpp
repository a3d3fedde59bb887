// The messages of one exchange between ranks lie in a buffer on the device.
#pragma once

#include <map>

#include "domain/transfer.hpp"
#include "ranks/ranks.hpp"

namespace shockmix {

/// The buffer holds the rank's own numbers, then what it sends, then what it receives.
template <class Real> class MessageBuffer {
 public:
  /// The counts are of numbers, by rank.
  MessageBuffer(const Ranks& ranks, Index own, const std::map<int, Index>& sends, const std::map<int, Index>& receives);

  const Buffer<Real>& numbers() const { return numbers_; }
  bool is_idle() const { return sends_.empty() && receives_.empty(); }
  /// These return where a message starts in the buffer.
  Index to(int rank) const { return sends_.at(rank).first; }
  Index from(int rank) const { return receives_.at(rank).first; }

  /// Sends what the kernels so far have written. `meanwhile` may launch others, which leave the messages alone.
  void exchange(const std::function<void()>& meanwhile) const;

 private:
  using Ranges = std::map<int, std::pair<Index, Index>>;

  Ranks ranks_;
  Ranges sends_, receives_;
  Index first_sent_, first_received_;
  Buffer<Real> numbers_;
  mutable std::vector<Real> staged_;  ///< for an MPI that cannot reach the device's memory
};

}  // namespace shockmix
