// Ranks are the processes that share a run. This header names nothing of MPI, and one rank alone never starts it.
#pragma once

#include <cstring>
#include <functional>
#include <memory>
#include <type_traits>
#include <vector>

namespace shockmix {

/// Every method but size(), rank() and reaches_device_memory() must be called by all the ranks, in the same order.
class Ranks {
 public:
  /// Stands for this process alone.
  Ranks() = default;
  /// Returns all the processes that a launcher started, or this one alone if there was no launcher.
  static Ranks world();

  int size() const { return size_; }
  int rank() const { return rank_; }
  /// Returns whether messages may start and end in the device's memory.
  bool reaches_device_memory() const;

  /// Replaces each of `maxima` by its largest value on any rank, and each of `sums` by its sum over the ranks, in one
  /// collective call. A NaN on any rank makes the result NaN.
  void reduce(std::vector<double>& maxima, std::vector<double>& sums) const;
  void maximum(std::vector<double>& values) const {
    std::vector<double> no_sums;
    reduce(values, no_sums);
  }
  void sum(std::vector<double>& values) const {
    std::vector<double> no_maxima;
    reduce(no_maxima, values);
  }

  /// Runs `work`. If that throws on any rank, the lowest such rank's message is thrown on all: as an InputError if
  /// it was one, and else as a runtime_error. `work` itself must not wait for other ranks.
  void collectively(const std::function<void()>& work) const;

  /// Returns the values of all the ranks, one rank after the other.
  template <class T> std::vector<T> gather(const std::vector<T>& own) const {
    return size_ == 1 ? own : from_bytes<T>(gather_bytes(to_bytes(own)));
  }
  /// Sends a list to each rank, and returns the list from each.
  template <class T> std::vector<std::vector<T>> all_to_all(std::vector<std::vector<T>> lists) const {
    if (size_ == 1) return lists;
    std::vector<Bytes> parcels;
    for (const std::vector<T>& list : lists) parcels.push_back(to_bytes(list));
    parcels = all_to_all_bytes(parcels);
    for (int from = 0; from < size_; ++from) lists[from] = from_bytes<T>(parcels[from]);
    return lists;
  }

  struct Message {
    int rank;
    void* data;
    std::size_t bytes;  ///< may be past 2 GiB
  };
  /// Starts the messages, calls `meanwhile`, and waits for them. Only the ranks that they name need to take part.
  void exchange(const std::vector<Message>& sends, const std::vector<Message>& receives,
                const std::function<void()>& meanwhile) const;

 private:
  using Bytes = std::vector<char>;

  template <class T> static Bytes to_bytes(const std::vector<T>& values) {
    static_assert(std::is_trivially_copyable_v<T>);
    const auto* first = reinterpret_cast<const char*>(values.data());
    return {first, first + values.size() * sizeof(T)};
  }
  template <class T> static std::vector<T> from_bytes(const Bytes& bytes) {
    std::vector<T> values(bytes.size() / sizeof(T));
    if (!bytes.empty()) std::memcpy(static_cast<void*>(values.data()), bytes.data(), bytes.size());
    return values;
  }
  Bytes gather_bytes(const Bytes& own) const;
  std::vector<Bytes> all_to_all_bytes(const std::vector<Bytes>& parcels) const;

  int size_ = 1, rank_ = 0;
};

}  // namespace shockmix
