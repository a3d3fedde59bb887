#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <cairo.h>
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "picture/canvas.hpp"
#include "support/escape.hpp"
#include "support/json.hpp"

#ifdef SHOCKMIX_CHECKED
// Fontconfig keeps its configuration to the end, behind offsets that the leak checker cannot follow. The C
// library loses a copy of LOCPATH whenever a locale is opened.
extern "C" const char* __lsan_default_suppressions() { return "leak:libfontconfig\nleak:__argz_add_sep"; }
extern "C" const char* __lsan_default_options() { return "print_suppressions=0"; }
#endif

namespace shockmix {

namespace {

using Surface = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;

cairo_status_t collect(void* all, const unsigned char* data, unsigned length) {
  static_cast<std::string*>(all)->append(reinterpret_cast<const char*>(data), length);
  return CAIRO_STATUS_SUCCESS;
}

}  // namespace

struct Canvas::Page {
  static constexpr double points_of_text = 8;

  Path file;
  bool is_svg = file.extension() == ".svg", is_vector = is_svg || file.extension() == ".pdf";
  double points_per_pixel;
  std::string bytes;
  std::string svg_text;  ///< Cairo would draw an SVG's letters as outlines, which could be neither edited nor searched.
  Surface surface;
  std::unique_ptr<cairo_t, void (*)(cairo_t*)> context;

  Page(int width, int height, double em, Path its_file)
      : file(std::move(its_file)),
        points_per_pixel(is_vector ? points_of_text / em : 1),
        surface(!is_vector ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height)
                           : (is_svg ? cairo_svg_surface_create_for_stream : cairo_pdf_surface_create_for_stream)(
                                 collect, &bytes, width * points_per_pixel, height * points_per_pixel),
                cairo_surface_destroy),
        context(cairo_create(surface.get()), cairo_destroy) {
    cairo_scale(context.get(), points_per_pixel, points_per_pixel);
  }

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

Canvas::Canvas(int width, int height, double font_size, const Path& file)
    : page_(std::make_unique<Page>(width, height, font_size, file)), em_(font_size) {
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
  if (page_->is_svg) {
    page_->svg_text += fmt::format(
        R"svg(<text transform="translate({:.2f} {:.2f}) rotate({})" y="{:.2f}" text-anchor="{}">{}</text>)svg"
        "\n",
        at[0], at[1], upward ? -90 : 0, (1 - anchor[1]) * capital_height,
        anchor[0] == 0   ? "start"
        : anchor[0] == 1 ? "end"
                         : "middle",
        xml_escaped(valid_utf8(words)));
    return;
  }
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

void Canvas::image(const Rect& area, const std::function<void(int, std::uint32_t*)>& paint) {
  // A page of pixels is painted in place, and any other takes the picture in.
  const bool is_apart = page_->is_vector;
  const Surface target(is_apart ? cairo_image_surface_create(CAIRO_FORMAT_RGB24, int(area.width), int(area.height))
                                : cairo_surface_reference(page_->surface.get()),
                       cairo_surface_destroy);
  check(cairo_surface_status(target.get()));
  cairo_surface_flush(target.get());
  for (int row = 0; row < int(area.height); ++row) {
    const Index line = Index(is_apart ? area.height : area.bottom()) - 1 - row;
    unsigned char* bytes =
        cairo_image_surface_get_data(target.get()) + line * cairo_image_surface_get_stride(target.get());
    paint(row, reinterpret_cast<std::uint32_t*>(bytes) + Index(is_apart ? 0 : area.left));
  }
  cairo_surface_mark_dirty(target.get());
  if (!is_apart) return;
  cairo_set_source_surface(page_->context.get(), target.get(), area.left, area.top);
  cairo_paint(page_->context.get());
}

void Canvas::within(const Rect& area, const std::function<void()>& draw) {
  cairo_t* pen = page_->context.get();
  cairo_save(pen);
  cairo_rectangle(pen, area.left, area.top, area.width, area.height);
  cairo_clip(pen);
  draw();
  cairo_restore(pen);
}

void Canvas::save() {
  check(cairo_status(page_->context.get()));
  if (!page_->is_vector) check(cairo_surface_write_to_png_stream(page_->surface.get(), collect, &page_->bytes));
  cairo_surface_finish(page_->surface.get());
  check(cairo_surface_status(page_->surface.get()));
  if (page_->is_svg) {
    page_->bytes.insert(
        page_->bytes.rfind("</svg>"),
        fmt::format(
            R"svg(<g transform="scale({})" font-family="DejaVu Sans, sans-serif" font-size="{}" xml:space="preserve">)svg"
            "\n{}</g>\n",
            page_->points_per_pixel, em_, page_->svg_text));
  }
  write_whole_text(page_->file, page_->bytes);
}

}  // namespace shockmix
