#include "picture/scale.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/units.hpp"

namespace shockmix {
namespace {

/// The size of a unit is counted in the base unit that it was made from.
struct Unit {
  std::string text;
  double size = 1;
};

std::string power_of_ten(int exponent) {
  const Words raised = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = exponent < 0 ? "10⁻" : "10";
  for (const char digit : std::to_string(std::abs(exponent))) text += raised[digit - '0'];
  return text;
}

Unit unit_for(const std::string& base, double magnitude) {
  if (!is_positive(magnitude)) return {base};
  const int thousands = int(std::floor(std::log10(magnitude / 1.5) / 3));
  const double size = std::pow(1000, thousands);
  const int highest = base == "Pa" || base == "J/kg" ? 4 : 0, lowest = base == "m" || base == "s" ? -4 : 0;
  if (thousands >= lowest && thousands <= highest && !(base == "m" && magnitude >= 0.9)) {
    return {Words{"p", "n", "µ", "m", "", "k", "M", "G", "T"}[thousands + 4] + base, size};
  }
  if (magnitude >= 1e-2 && magnitude < 1e5) return {base};
  return {trimmed(power_of_ten(3 * thousands) + ' ' + base), size};
}

Unit unit_on(const Scale& scale) {
  if (scale.label.yardstick > 0) return {"", scale.label.yardstick};
  return scale.logarithmic ? Unit{scale.label.unit}
                           : unit_for(scale.label.unit, max(std::abs(scale.low), std::abs(scale.high)));
}

std::string with_true_minus(const std::string& number) { return number[0] == '-' ? "−" + number.substr(1) : number; }

}  // namespace

Label label_for(const std::string& quantity, const FigureStyle& style) {
  const std::string unit = unit_of(quantity);
  Label label{quantity, style.si_units ? unit : ""};
  std::replace(label.name.begin(), label.name.end(), '_', ' ');
  const Yardstick& yardstick = unit == "s" ? style.time : style.length;
  if ((unit != "s" && unit != "m") || yardstick.name.empty()) return label;
  const bool is_one_word = Formula::tokens(yardstick.name) == Words{yardstick.name};
  return {(quantity == "time" ? "t" : label.name) + '/' + (is_one_word ? yardstick.name : '(' + yardstick.name + ')'),
          "", yardstick.size};
}

std::string equation_for(const std::string& quantity, double value, const FigureStyle& style) {
  const Label label = label_for(quantity, style);
  if (label.yardstick > 0) return fmt::format("{} = {:.4g}", label.name, value / label.yardstick);
  return (quantity == "time" ? "t" : quantity) + " = " + with_unit(value, label.unit);
}

std::string heading_for(const Case& setup, const FigureStyle& style, const Words& details) {
  std::string heading = style.title.value_or(setup.name);
  if (heading.empty()) return heading;
  for (const std::string& detail : details) heading += ",  " + detail;
  return heading;
}

std::string with_unit(double value, const std::string& unit) {
  const Unit shown = unit.empty() ? Unit{} : unit_for(unit, 1.5 * std::abs(value));
  return trimmed(fmt::format("{:.5g} {}", value / shown.size, shown.text));
}

double Scale::position(double value) const {
  return logarithmic ? std::log(value / low) / std::log(high / low) : (value - low) / (high - low);
}

std::string Scale::title() const {
  const std::string unit = unit_on(*this).text;
  return unit.empty() ? label.name : fmt::format("{} ({})", label.name, unit);
}

std::vector<Scale::Tick> Scale::ticks(int most) const {
  std::vector<Tick> found;
  for (const std::string& name : categories) found.push_back({position(double(found.size() + 1)), name});
  if (!categories.empty()) return found;
  const double size = unit_on(*this).size;
  if (logarithmic) {
    const double decades = std::log10(high / low);
    using Digits = std::vector<double>;
    const Digits digits = decades < 1 ? Digits{1, 1.5, 2, 3, 5, 7} : 3 * decades < most ? Digits{1, 2, 5} : Digits{1};
    const int stride = int(std::ceil(decades / most));
    for (auto power = int(std::floor(std::log10(low / size))); power <= std::log10(high / size); power += stride) {
      for (const double digit : digits) {
        const double value = digit * std::pow(10, power);
        const bool is_plain = low / size >= 1e-3 && high / size < 1e5;
        const std::string text = is_plain ? fmt::format("{:g}", value)
                                          : (digit == 1 ? "" : fmt::format("{:g}×", digit)) + power_of_ten(power);
        if (value * size >= low * (1 - 1e-9) && value * size <= high * (1 + 1e-9))
          found.push_back({position(value * size), text});
      }
    }
    return found;
  }
  const double least = (high - low) / size / max(most, 2), decade = std::pow(10, std::floor(std::log10(least)));
  const double step = decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
  const int decimals = max(0, -int(std::floor(std::log10(step) + 1e-9)));
  const double first = std::ceil(low / size / step - 1e-9);
  for (int k = 0; k <= most + 2 && (first + k) * step <= high / size + 1e-9 * step; ++k) {
    const double value = (first + k) * step + 0.0;
    found.push_back({position(value * size), with_true_minus(fmt::format("{:.{}f}", value, decimals))});
  }
  return found;
}

Scale scale_between(const Label& label, double low, double high) {
  if (!std::isfinite(high - low) || high < low) return {label, 0, 1};
  const double magnitude = max(std::abs(low), std::abs(high));
  if (high - low > 1e-6 * magnitude && magnitude > 1e-100) return {label, low, high};
  const double pad = magnitude > 1e-100 ? 0.01 * magnitude : 1;
  return {label, low - pad, high + pad};
}

namespace {

double widest_of(const Canvas& ruler, const std::vector<Scale::Tick>& ticks) {
  double widest = 0;
  for (const Scale::Tick& tick : ticks) widest = max(widest, ruler.text_width(tick.text));
  return widest;
}

/// Returns as many ticks as suit a length. Those whose numbers would touch the one before lose them.
std::vector<Scale::Tick> ticks_for(const Canvas& ruler, const Scale& scale, double length, bool level) {
  const double em = ruler.em(), pitch = level ? max(5 * em, widest_of(ruler, scale.ticks(10)) + 1.5 * em) : 2.2 * em;
  std::vector<Scale::Tick> ticks = scale.ticks(int(clamp(length / pitch, 2.0, 10.0)));
  double free_from = -infinity;
  for (Scale::Tick& tick : ticks) {
    const double half = level ? ruler.text_width(tick.text) / 2 + 0.3 * em : 0.55 * em;
    if (tick.position * length - half < free_from) tick.text.clear();
    else free_from = tick.position * length + half;
  }
  return ticks;
}

}  // namespace

double room_for_scale(const Canvas& ruler, const Scale& scale, double height) {
  return std::ceil(widest_of(ruler, ticks_for(ruler, scale, height, false)) + 2.8 * ruler.em());
}

void draw_scale(Canvas& canvas, const Rect& area, const Scale& scale, Side side, bool numbered) {
  const double em = canvas.em(), out = side == Side::left ? -1 : 1;
  const bool level = side == Side::bottom;
  const double edge = level ? area.bottom() : side == Side::left ? area.left : area.right();
  const std::vector<Scale::Tick> ticks = ticks_for(canvas, scale, level ? area.width : area.height, level);
  const double widest = widest_of(canvas, ticks);
  for (const Scale::Tick& tick : ticks) {
    const auto at = [&](double distance) {
      return level ? Pixel{area.left + tick.position * area.width, edge + distance}
                   : Pixel{edge + out * distance, area.bottom() - tick.position * area.height};
    };
    canvas.line({at(0), at(0.3 * em)}, black, em / 16);
    if (numbered && !tick.text.empty())
      canvas.text(tick.text, at(0.6 * em), level ? Pixel{0.5, 0} : Pixel{(1 - out) / 2, 0.5});
  }
  if (!numbered) return;
  if (level) canvas.text(scale.title(), {area.left + area.width / 2, edge + 2 * em}, {0.5, 0});
  else canvas.text(scale.title(), {edge + out * (widest + 1.7 * em), area.top + area.height / 2}, {0.5, 0.5}, true);
}

void draw_frame(Canvas& canvas, const Rect& area) {
  const double left = area.left - 0.5, right = area.right() + 0.5, top = area.top - 0.5, bottom = area.bottom() + 0.5;
  canvas.line({{left, top}, {right, top}, {right, bottom}, {left, bottom}, {left, top}}, black, canvas.em() / 16);
}

}  // namespace shockmix
