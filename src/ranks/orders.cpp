#include "ranks/orders.hpp"

#include <algorithm>
#include <cstdio>

#include "ranks/world.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

bool within_an_order = false;

constexpr std::size_t order_head = 1 + sizeof(double);

std::string encoded(const Order& order) {
  std::string bytes(order_head, char(order.kind));
  std::memcpy(&bytes[1], &order.number, sizeof(double));
  return bytes + order.path + '\0' + order.text;
}

Order decoded(const std::string& bytes) {
  Order order{Order::Kind(bytes[0]), 0, &bytes[order_head]};
  std::memcpy(&order.number, &bytes[1], sizeof(double));
  order.text = bytes.substr(order_head + order.path.size() + 1);
  return order;
}

/// Does the work of an order. No other order is given meanwhile.
void carry_out(const Ranks& ranks, const std::function<void()>& work) {
  within_an_order = true;
  try {
    fail_together(ranks, work);
  } catch (...) {
    within_an_order = false;
    throw;
  }
  within_an_order = false;
}

}  // namespace

void fail_together(const Ranks& ranks, const std::function<void()>& work) {
  if (ranks.size() == 1) return work();
  try {
    work();
  } catch (const std::exception& error) {
    // If several have failed, the lowest gives up first, and only it is heard.
    if (all_ranks_arrive(5 + 0.5 * std::min(ranks.rank(), 100))) throw;
    std::fflush(stdout);
    std::fprintf(stderr, "shockmix: rank %d of %d failed: %s\n", ranks.rank(), ranks.size(), error.what());
    abort_all_ranks(int(ExitCode::failed));
  }
}

void lead(const Ranks& ranks, const Order& order, const std::function<void()>& work) {
  if (ranks.size() == 1 || within_an_order) return work();
  broadcast(encoded(order));
  carry_out(ranks, work);
}

bool is_within_an_order() { return within_an_order; }

void follow(const std::function<void(const Order&)>& obey) {
  for (Order order = decoded(broadcast({})); order.kind != Order::Kind::quit; order = decoded(broadcast({}))) {
    try {
      carry_out(Ranks::world(), [&] { obey(order); });
    } catch (const std::exception&) {  // Rank 0 has the exception too, and decides what comes next.
    }
  }
}

}  // namespace shockmix
