// A picture of a flow is a line plot in 1D, a map in 2D, and a map of a slice in 3D.
#pragma once

#include "io/output/fields.hpp"
#include "picture/plot.hpp"

namespace shockmix {

void draw_picture(const Path& path, const Fields& fields, const Image& image);

/// Returns the fields that a picture shows: those of its panels first, and then any that give its interfaces.
Words fields_drawn(const Case& setup, const Image& image);

/// Returns the 1D picture, before it is drawn.
Plot profile_plot(const Fields& fields, const Image& image);

void draw_map(const Path& path, const Fields& fields, const Image& image);
std::array<double, 2> map_range(const Fields& fields, const Image& image, const Panel& panel);

/// Returns the fields whose level 0.5 is drawn as the interface.
Words interface_fields(const Case& setup);

/// Returns the range that a panel takes by itself, so that a series of pictures can share the widest.
std::array<double, 2> natural_range(const Fields& fields, const Image& image, const Panel& panel);

/// Returns a text such as "t = 250 µs".
std::string time_text(const Fields& fields);

}  // namespace shockmix
