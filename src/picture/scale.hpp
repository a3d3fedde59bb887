// These functions work out and draw the ticks, labels and units of axes.
#pragma once

#include "case/case.hpp"
#include "picture/canvas.hpp"

namespace shockmix {

/// A label says what an axis shows. The unit is an SI one, or empty.
struct Label {
  std::string name, unit;
  double yardstick = 0;  ///< If this is positive, the values are counted in it, and the name says so.
};

/// The quantity is a field, a column of a history or a study, or an axis's name.
Label label_for(const std::string& quantity, const FigureStyle& style);

/// Returns a text such as "t = 250 µs" or "x/R = 2", for the time or a coordinate.
std::string equation_for(const std::string& quantity, double value, const FigureStyle& style);
/// Returns a figure's heading, which is empty if it has none. The details follow the title.
std::string heading_for(const Case& setup, const FigureStyle& style, const Words& details = {});

/// Returns a text such as "250 µs".
std::string with_unit(double value, const std::string& unit);

struct Scale {
  Label label;
  double low = 0, high = 1;
  bool logarithmic = false;
  Words categories{};  ///< If there are any, they are the ticks at 1, 2, and so on.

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
/// Returns how far the numbers and the title of an upright scale reach from its area.
double room_for_scale(const Canvas& ruler, const Scale& scale, double height);
void draw_frame(Canvas& canvas, const Rect& area);

}  // namespace shockmix
