#include "run/writer.hpp"

#include <thread>

#include "io/output/host_copy.hpp"
#include "support/flow.hpp"

namespace shockmix {
namespace {

TEST(Writer, TheCallerGoesOnWhileAJobRunsAndTheNextJobWaitsForIt) {
  std::promise<void> caller_went_on;
  Words events;
  Writer writer(true);
  writer.write(1, [&](bool copy) -> Writer::Job {
    EXPECT_TRUE(copy);
    return [&] {
      const auto status = caller_went_on.get_future().wait_for(std::chrono::minutes(1));
      events.emplace_back(status == std::future_status::ready ? "first written" : "the caller was held up");
    };
  });
  writer.poll();
  caller_went_on.set_value();
  writer.write(1, [&](bool) -> Writer::Job {
    events.emplace_back("second copied");
    return [&] { events.emplace_back("second written"); };
  });
  writer.wait();
  EXPECT_EQ(events, (Words{"first written", "second copied", "second written"}));
}

TEST(Writer, WritesInLineIfTheHostLacksTheMemory) {
  for (const double bytes : {1e30, 1.0}) {  // foreseen, and found out on trying
    std::thread::id used;
    Writer(true).write(bytes, [&](bool copy) -> Writer::Job {
      if (copy && bytes == 1) throw std::bad_alloc();
      return [&] { used = std::this_thread::get_id(); };
    });
    EXPECT_EQ(used, std::this_thread::get_id()) << bytes;
  }
}

TEST(Writer, NoJobStartsAfterOneHasFailed) {
  bool started = false;
  Writer writer(true);
  writer.write(1, [](bool) -> Writer::Job { return [] { throw std::range_error("disk full"); }; });
  EXPECT_THROW(writer.write(1, [&](bool) -> Writer::Job { return [&] { started = true; }; }), std::range_error);
  EXPECT_FALSE(started);
}

TEST(HostCopy, GivesAnyBoxAsItWas) {
  int age = 0;
  const BoxReader<int> live = [&](const CellBox& box) {
    std::vector<int> values;
    for (Index n = 0; n < box.size(); ++n)
      values.insert(values.end(), {box.cell(n)[0], box.cell(n)[1], box.cell(n)[2], age});
    return values;
  };
  const CellBox all{{}, {150, 120, 3}}, part{{7, 100, 1}, {5, 20, 2}};  // a plane is more than one slab
  const BoxReader<int> copy = host_copy(all, 4, live);
  const std::vector<int> expected = live(part);
  ++age;
  EXPECT_EQ(copy(part), expected);
}

}  // namespace
}  // namespace shockmix
