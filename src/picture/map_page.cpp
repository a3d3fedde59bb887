#include "picture/map_page.hpp"

#include <algorithm>

#include "picture/map.hpp"

namespace shockmix {
namespace {

/// Returns in how many columns some maps come nearest to the shape of a page that lies on its side.
int columns_for(int count, const Viewport& view) {
  const auto misfit = [&](int columns) {
    const int rows = divide_up(count, columns);
    return std::abs(std::log(double(columns) * view.pixels[0] / rows / view.pixels[1] / 1.3)) +
           0.5 * (rows * columns - count);
  };
  int best = 1;
  for (int columns = 2; columns <= min(count, 4); ++columns) best = misfit(columns) < misfit(best) ? columns : best;
  return best;
}

/// Bars stand beside their half of the maps, or one after the other where that would leave them too short.
class Bars {
 public:
  Bars(const Map& map, const Canvas& ruler, double height_of_maps) : bars_(map.bars()), em_(ruler.em()) {
    double title = 0;
    for (const ColorScale* bar : bars_)
      title = bar ? max(title, max(ruler.text_width(bar->scale().title()), 10 * em_)) : title;
    is_stacked_ = bars_.size() == 2 && height_of_maps >= 2 * title + 1.4 * em_;
    height_ = std::ceil(max(height_of_maps, max(title, 3 * em_)));
    for (const ColorScale* bar : bars_) {
      if (bar) pitch_ = max(pitch_, max(8 * em_, 2 * em_ + room_for_scale(ruler, bar->scale(), own_height())));
    }
  }

  double height() const { return height_; }
  double width() const {
    return (is_stacked_ ? 1 : double(bars_.size() - std::count(bars_.begin(), bars_.end(), nullptr))) * pitch_;
  }

  void draw(Canvas& canvas, double left, double top) const {
    Rect area{left + em_, top, em_, own_height()};
    for (const ColorScale* bar : bars_) {
      if (bar) bar->draw_bar(canvas, area);
      if (is_stacked_) area.top = top + height_ - area.height;
      else if (bar) area.left += pitch_;
    }
  }

 private:
  double own_height() const { return is_stacked_ ? std::round(height_ / 2 - 0.7 * em_) : height_; }

  std::vector<const ColorScale*> bars_;
  double em_, height_, pitch_ = 0;
  bool is_stacked_;
};

}  // namespace

void draw_maps(const Path& path, const std::vector<const Fields*>& times, const Image& image) {
  constexpr int pixels_of_panel = 1800;
  const int count = int(times.size());
  const Viewport whole(*times[0], image);
  const int columns = columns_for(count, whole), rows = divide_up(count, columns);
  Image each = image;
  if (count > 1) {
    const double tallest = 1.5 * pixels_of_panel / rows * whole.pixels[0] / whole.pixels[1];
    each.width =
        image.width > 0 ? divide_up(image.width, columns) : int(clamp(tallest, 1.0, double(pixels_of_panel) / columns));
  }
  const Map first(*times[0], each);
  const Pixel size = {double(first.view().pixels[0]), double(first.view().pixels[1])};
  const double em = std::round(clamp(max(columns * size[0], rows * size[1]) / (count > 1 ? 60.0 : 75.0), 18.0, 80.0));
  const Canvas ruler(1, 1, em);

  // The maps of a panel each have their time above them. In a moving frame each has its own numbers, too.
  const Case& setup = times[0]->setup();
  const Vec<bool, 2> moves = make_vec<2>([&](int side) { return setup.problem.frame.axes[whole.axis[side]]; });
  const double left = max(6 * em, room_for_scale(ruler, first.axis(1), size[1])),
               caption = count > 1 ? std::round(1.7 * em) : 0;
  // The numbers at the ends of two neighbours' axes each reach half their width into the gap.
  double gap = 2 * em;
  for (const Scale::Tick& tick : first.axis(0).ticks(10)) gap = max(gap, std::ceil(ruler.text_width(tick.text) + em));
  const Pixel pitch = {size[0] + (moves[1] ? left + 2 * em : gap),
                       size[1] + caption + std::round(moves[0] ? 3.6 * em : 0.6 * em)};
  const Pixel maps = {(columns - 1) * pitch[0] + size[0], (rows - 1) * pitch[1] + size[1]};
  const Words details = first.details();
  const std::string heading = heading_for(setup, image.style, {details.begin() + (count > 1 ? 1 : 0), details.end()});
  const Bars bars(first, ruler, maps[1]);
  const double top = std::round(heading.empty() ? em : 2.6 * em) + caption;
  const double right =
      max(left + maps[0] + (bars.width() > 0 ? em + bars.width() : 2 * em), left + ruler.text_width(heading) + em);
  Canvas canvas(2 * int(right / 2), 2 * int((top + bars.height() + 3.8 * em) / 2), em,
                path);  // A movie needs even sizes.

  for (int k = 0; k < count; ++k) {
    const std::optional<Map> later = k > 0 ? std::optional<Map>(std::in_place, *times[k], each) : std::nullopt;
    const Map& map = later ? *later : first;
    const int column = k % columns, row = k / columns;
    const Rect area{left + column * pitch[0], top + std::round((bars.height() - maps[1]) / 2) + row * pitch[1],
                    double(map.view().pixels[0]), double(map.view().pixels[1])};
    if (area.width > size[0] + 1 || area.height > size[1] + 1)
      throw std::runtime_error("the snapshots of a panel must be of one grid");
    map.draw(canvas, area);
    draw_scale(canvas, area, map.axis(0), Side::bottom, moves[0] || k + columns >= count);
    draw_scale(canvas, area, map.axis(1), Side::left, moves[1] || column == 0);
    if (count > 1) canvas.text(map.details()[0], {area.left, area.top - 0.5 * em}, {0, 1});
  }
  bars.draw(canvas, left + maps[0], top);
  if (!heading.empty()) canvas.text(heading, {left, top - caption - 0.9 * em}, {0, 1});
  canvas.save();
}

}  // namespace shockmix
