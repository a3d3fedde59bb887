#include "run/follower.hpp"

#include "case/read_case.hpp"
#include "io/output/snapshot.hpp"
#include "ranks/orders.hpp"
#include "run/checkpoint.hpp"
#include "run/devices.hpp"
#include "run/signals.hpp"

namespace shockmix {
namespace {

/// Answers each order with the call that gave it on rank 0.
class Follower {
 public:
  void obey(const Order& order) {
    std::vector<double> row;
    switch (order.kind) {
      case Order::Kind::quit: break;
      case Order::Kind::attach: devices_.emplace(int(order.number)); break;
      case Order::Kind::listen: stop_on_signals(); break;
      case Order::Kind::poll: stop_requested(); break;
      case Order::Kind::take_case: take_case(order); break;
      case Order::Kind::start: simulation_.emplace(setup_); break;
      case Order::Kind::prepare_measures: simulation_->prepare_measures(); break;
      case Order::Kind::step: simulation_->step_toward(order.number); break;
      case Order::Kind::preview: simulation_->preview(order.number != 0); break;
      case Order::Kind::measure: simulation_->measure(row, order.number != 0); break;
      case Order::Kind::read: simulation_->field().read(int(order.number), {{}, {}}); break;
      case Order::Kind::fill_snapshot: fill_snapshot(order.path, simulation_->fields()); break;
      case Order::Kind::fill_checkpoint: fill_checkpoint(order.path, OwnState(*simulation_)); break;
      case Order::Kind::restore:
        restore_flow(order.path, order.number != 0, simulation_.emplace(setup_, Simulation::Unpainted()));
        break;
    }
  }

 private:
  void take_case(const Order& order) {
    simulation_.reset();
    Ranks::world().collectively([&] { setup_ = parse_case(order.text, order.path); });
  }

  std::optional<Devices> devices_;
  Case setup_;
  std::optional<Simulation> simulation_;
};

}  // namespace

void follow_rank_zero() {
  Follower follower;
  follow([&](const Order& order) { follower.obey(order); });
}

}  // namespace shockmix
