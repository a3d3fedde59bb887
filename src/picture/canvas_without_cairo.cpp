// A build without Cairo cannot make a Canvas. Callers ask drawing_library() before they draw.
#include <stdexcept>

#include "picture/canvas.hpp"

namespace shockmix {

struct Canvas::Page {};

std::string drawing_library() { return {}; }

Canvas::Canvas(int, int, double font_size, const Path&) : em_(font_size) {
  throw std::runtime_error("this shockmix was built without Cairo, so it cannot draw");
}
Canvas::~Canvas() = default;
void Canvas::text(const std::string&, const Pixel&, const Pixel&, bool) {}
double Canvas::text_width(const std::string&) const { return 0; }
void Canvas::line(const std::vector<Pixel>&, const Rgb&, double) {}
void Canvas::dots(const std::vector<Pixel>&, const Rgb&, double) {}
void Canvas::image(const Rect&, const std::function<void(int, std::uint32_t*)>&) {}
void Canvas::within(const Rect&, const std::function<void()>&) {}
void Canvas::save() {}

}  // namespace shockmix
