// A picture of a flow is a line plot in 1D, a map in 2D, and a map of a slice in 3D.
#pragma once

#include "io/output/fields.hpp"
#include "picture/plot.hpp"

namespace shockmix {

void draw_picture(const Path& path, const Fields& fields, const Image& image);

/// Returns the fields that a picture shows: those of its panels first, and then any others that it takes.
Words fields_drawn(const Case& setup, const Image& image);

/// Returns the 1D picture, before it is drawn.
Plot profile_plot(const Fields& fields, const Image& image);

/// Widens the ranges of `shared` to hold what an image shows of a flow, so that a series of pictures can have one.
void widen_ranges(const Fields& fields, const Image& image, Image& shared);

/// Draws a flow at several times in one figure, with one range: side by side, or in 1D over each other.
void draw_overview(const Path& path, const std::vector<const Fields*>& times, const Image& image);
/// Returns the name of that figure's file.
std::string overview_name(const Image& image, const std::string& extension);

}  // namespace shockmix
