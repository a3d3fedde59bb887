#include <cairo.h>

#include <algorithm>
#include <stdexcept>

#include "picture/canvas.hpp"
#include "support/json.hpp"

#ifdef SHOCKMIX_CHECKED
// Fontconfig keeps its configuration to the end, behind offsets that the leak checker cannot follow. The C
// library loses a copy of LOCPATH whenever a locale is opened.
extern "C" const char* __lsan_default_suppressions() { return "leak:libfontconfig\nleak:__argz_add_sep"; }
extern "C" const char* __lsan_default_options() { return "print_suppressions=0"; }
#endif

namespace shockmix {

struct Canvas::Page {
  std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context;

  Page(int width, int height)
      : surface(cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height), cairo_surface_destroy),
        context(cairo_create(surface.get()), cairo_destroy) {}

  cairo_t* pen(const Rgb& color) const {
    cairo_set_source_rgb(context.get(), color[0], color[1], color[2]);
    return context.get();
  }
};

namespace {

void check(cairo_status_t status) {
  if (status != CAIRO_STATUS_SUCCESS)
    throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(status));
}

/// Clamps a coordinate, since Cairo's fixed-point numbers wrap when they are large.
double on_page(double x) { return clamp(x, -1e6, 1e6); }

}  // namespace

std::string drawing_library() { return std::string("Cairo ") + cairo_version_string(); }

Canvas::Canvas(int width, int height, double font_size) : page_(std::make_unique<Page>(width, height)), em_(font_size) {
  cairo_t* pen = page_->pen(white);
  check(cairo_status(pen));
  cairo_paint(pen);
  cairo_select_font_face(pen, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL, CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(pen, font_size);
  cairo_font_options_t* options = cairo_font_options_create();
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  cairo_set_font_options(pen, options);
  cairo_font_options_destroy(options);
  cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
  cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
}

Canvas::~Canvas() = default;

double Canvas::text_width(const std::string& words) const {
  cairo_text_extents_t extents;
  cairo_text_extents(page_->context.get(), valid_utf8(words).c_str(), &extents);
  return extents.x_advance;
}

void Canvas::text(const std::string& words, const Pixel& at, const Pixel& anchor, bool upward) {
  const double width = text_width(words), capital_height = 0.73 * em_;
  cairo_t* pen = page_->pen(black);
  cairo_save(pen);
  cairo_translate(pen, at[0], at[1]);
  if (upward) cairo_rotate(pen, -pi / 2);
  cairo_move_to(pen, -anchor[0] * width, (1 - anchor[1]) * capital_height);
  cairo_show_text(pen, valid_utf8(words).c_str());
  cairo_new_path(pen);
  cairo_restore(pen);
}

void Canvas::line(const std::vector<Pixel>& points, const Rgb& color, double width) {
  cairo_t* pen = page_->pen(color);
  for (const Pixel& point : points) {
    if (std::isnan(point[0] + point[1])) cairo_new_sub_path(pen);
    else cairo_line_to(pen, on_page(point[0]), on_page(point[1]));
  }
  cairo_set_line_width(pen, width);
  cairo_stroke(pen);
}

void Canvas::dots(const std::vector<Pixel>& points, const Rgb& color, double radius) {
  cairo_t* pen = page_->pen(color);
  for (const Pixel& point : points) {
    if (std::isnan(point[0] + point[1])) continue;
    cairo_arc(pen, on_page(point[0]), on_page(point[1]), radius, 0, 2 * pi);
    cairo_fill(pen);
  }
}

void Canvas::image(const Rect& area, const std::vector<std::uint32_t>& pixels) {
  cairo_surface_t* surface = page_->surface.get();
  cairo_surface_flush(surface);
  const auto width = Index(area.width);
  for (Index row = 0; row < Index(area.height); ++row) {
    unsigned char* line =
        cairo_image_surface_get_data(surface) + (Index(area.top) + row) * cairo_image_surface_get_stride(surface);
    std::copy_n(pixels.begin() + row * width, width, reinterpret_cast<std::uint32_t*>(line) + Index(area.left));
  }
  cairo_surface_mark_dirty(surface);
}

void Canvas::within(const Rect& area, const std::function<void()>& draw) {
  cairo_t* pen = page_->context.get();
  cairo_save(pen);
  cairo_rectangle(pen, area.left, area.top, area.width, area.height);
  cairo_clip(pen);
  draw();
  cairo_restore(pen);
}

void Canvas::save_png(const Path& path) const {
  check(cairo_status(page_->context.get()));
  std::string bytes;
  const cairo_write_func_t collect = [](void* all, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(all)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  };
  check(cairo_surface_write_to_png_stream(page_->surface.get(), collect, &bytes));
  write_whole_text(path, bytes);
}

}  // namespace shockmix
