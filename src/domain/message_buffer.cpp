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
  numbers_ = Buffer<Real>("shockmix::messages", lay_out(receives, receives_));
  if (!is_idle() && !ranks.reaches_device_memory()) staged_.resize(end - own);
}

template <class Real> void MessageBuffer<Real>::exchange(const std::function<void()>& meanwhile) const {
  if (is_idle()) return meanwhile();
  const auto messages = [&](const Ranges& ranges) {
    std::vector<Ranks::Message> list;
    for (const auto& [rank, range] : ranges) {
      Real* data = staged_.empty() ? numbers_.data() + range.first : staged_.data() + (range.first - first_sent_);
      list.push_back({rank, data, (range.second - range.first) * sizeof(Real)});
    }
    return list;
  };
  const Index sent = first_received_ - first_sent_;
  if (!staged_.empty()) copy_bytes_to_host(staged_.data(), numbers_.data() + first_sent_, sent * sizeof(Real));
  Kokkos::fence();
  ranks_.exchange(messages(sends_), messages(receives_), meanwhile);
  if (!staged_.empty())
    copy_bytes_to_device(numbers_.data() + first_received_, staged_.data() + sent,
                         (staged_.size() - sent) * sizeof(Real));
}

template class MessageBuffer<double>;
template class MessageBuffer<float>;

}  // namespace shockmix
