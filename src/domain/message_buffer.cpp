#include "domain/message_buffer.hpp"

namespace shockmix {

template <class Real>
MessageBuffer<Real>::MessageBuffer(const Ranks& ranks, Index own, const std::map<int, Index>& sends,
                                   const std::map<int, Index>& receives)
    : ranks_(ranks), first_sent_(own) {
  Index end = own;
  const auto lay_out = [&](const std::map<int, Index>& counts, Ranges& ranges) {
    for (const auto& [rank, count] : counts) {
      ranges[rank] = {end, end + count};
      end += count;
    }
    return end;
  };
  first_received_ = lay_out(sends, sends_);
  numbers_ = device_buffer<Real>("shockmix::messages", lay_out(receives, receives_));
  if (!is_idle() && !ranks.reaches_device_memory()) staged_.resize(end - own);
}

template <class Real> void MessageBuffer<Real>::exchange(const std::function<void()>& meanwhile) const {
  if (is_idle()) return meanwhile();
  const auto on_host = [&](Index first, Index end) {
    return HostSpan<Real>(staged_.data() + (first - first_sent_), end - first);
  };
  const auto messages = [&](const Ranges& ranges) {
    std::vector<Ranks::Message> list;
    for (const auto& [rank, range] : ranges) {
      Real* data = staged_.empty() ? numbers_.data() + range.first : staged_.data() + (range.first - first_sent_);
      list.push_back({rank, data, (range.second - range.first) * sizeof(Real)});
    }
    return list;
  };
  const auto end = Index(numbers_.size());
  if (!staged_.empty())
    Kokkos::deep_copy(on_host(first_sent_, first_received_),
                      Kokkos::subview(numbers_, std::pair(first_sent_, first_received_)));
  Kokkos::fence();
  ranks_.exchange(messages(sends_), messages(receives_), meanwhile);
  if (!staged_.empty())
    Kokkos::deep_copy(Kokkos::subview(numbers_, std::pair(first_received_, end)), on_host(first_received_, end));
}

template class MessageBuffer<double>;
template class MessageBuffer<float>;

}  // namespace shockmix
