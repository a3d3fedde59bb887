// These functions work out and draw the ticks, labels and units of axes.
#pragma once

#include "picture/canvas.hpp"

namespace shockmix {

/// A label says what an axis shows. The unit is an SI one, or empty.
struct Label {
  std::string name, unit;
};

/// The quantity is a field, a column of a history or a study, or an axis's name.
Label label_for(const std::string& quantity, bool si_units);

/// Returns a text such as "250 µs".
std::string with_unit(double value, const std::string& unit);

struct Scale {
  Label label;
  double low = 0, high = 1;
  bool logarithmic = false;

  /// Returns where a value lies, from 0 at `low` to 1 at `high`.
  double position(double value) const;
  /// Returns the name with its unit, which takes a prefix that keeps the ticks short.
  std::string title() const;

  struct Tick {
    double position;
    std::string text;
  };
  std::vector<Tick> ticks(int most) const;
};

/// Widens a range that is only round-off, which would otherwise be drawn as if it were a signal.
Scale scale_between(const Label& label, double low, double high);

enum class Side { left, right, bottom };

/// Draws ticks outside one side of an area, and if `numbered` also their numbers and the title.
void draw_scale(Canvas& canvas, const Rect& area, const Scale& scale, Side side, bool numbered = true);
void draw_frame(Canvas& canvas, const Rect& area);

}  // namespace shockmix
