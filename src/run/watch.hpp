// A watch notices when a run's answer is not to be trusted.
#pragma once

#include "run/advice.hpp"
#include "run/simulation.hpp"

namespace shockmix {

/// It reads the field only through the simulation, so rank 0 alone has one.
class Watch {
 public:
  /// Keep the simulation alive beside this.
  explicit Watch(const Simulation& simulation);

  /// Call this after each step.
  void look();
  /// It needs the field itself only after so many more steps, or after one that leaves a max_rate above this.
  Index steps_to_next_look() const;
  double alarm_rate() const;
  /// Returns the advice on the case, and then one warning for each kind of trouble that the run has met.
  Words warnings() const;
  /// Returns those that have not been returned before.
  Words take_news();

  /// A checkpoint keeps what the watch has seen as this text.
  std::string stored() const;
  /// Throws an exception if the text is not such a one.
  void restore(const std::string& text);

 private:
  struct Side {
    int axis, side;
    std::vector<Int3> cells;  ///< a few along it, on the base grid
    double first_pressure;
    double settled;  ///< the time by which the first waves have left
  };
  void add_side(int axis, int side, double first_pressure, double settled);
  void warn(const std::string& kind, const std::string& text);
  bool has_warned(const std::string& kind) const;
  std::string now() const;
  double fastest_speed();
  double mean_pressure(const Side& side) const;
  void look_at_time_step();
  void look_at_sides();

  const Simulation& simulation_;
  const Case& setup_;
  Words advice_;
  Pulse pulse_ = shortest_pulse(setup_);
  std::vector<Side> sides_;
  std::vector<std::pair<std::string, std::string>> found_;  ///< the kinds and their texts
  std::weak_ptr<const BlockMap> blocks_;
  int finest_level_ = 0;  ///< of those blocks
  double least_speed_;    ///< the least that fastest_speed() has been
  std::size_t told_ = 0;
};

}  // namespace shockmix
