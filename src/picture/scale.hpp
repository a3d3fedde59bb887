// Axes: ticks, labels and units.
#pragma once

#include "picture/canvas.hpp"

namespace shockmix {

/// What an axis shows. The unit is an SI one, or empty.
struct Label {
  std::string name, unit;
};

/// For a field, a history column, "time" or an axis's name.
Label label_for(const std::string& quantity, bool si_units);

/// "250 µs"
std::string with_unit(double value, const std::string& unit);

struct Scale {
  Label label;
  double low = 0, high = 1;
  bool logarithmic = false;

  /// From 0 at `low` to 1 at `high`.
  double share(double value) const;
  /// The name with its unit, which takes a prefix that keeps the ticks short.
  std::string title() const;

  struct Tick {
    double share;
    std::string text;
  };
  std::vector<Tick> ticks(int most) const;
};

/// Widens a range that is only round-off, which would otherwise be drawn as if it were a signal.
Scale scale_between(const Label& label, double low, double high);

enum class Side { left, right, bottom };

/// Ticks, their numbers if `numbered`, and the title, outside one side of an area.
void draw_scale(Canvas& canvas, const Rect& area, const Scale& scale, Side side, bool numbered = true);
void draw_frame(Canvas& canvas, const Rect& area);

}  // namespace shockmix
