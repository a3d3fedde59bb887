#include "run/series.hpp"

#include <algorithm>

#include "io/output/snapshot.hpp"
#include "picture/movie.hpp"
#include "picture/picture.hpp"

namespace shockmix {

bool SnapshotSeries::may_write(const Case& setup, const std::string& name, std::size_t snapshots) {
  if (snapshots == 0 || (number_in(name) >= 0 && std::size_t(number_in(name)) >= snapshots)) return false;
  const std::vector<Image>& images = setup.output.images;
  return (name == "snapshots.xdmf" && setup.problem.grid.dim > 1) || (name == "blocks.xdmf" && setup.is_refined()) ||
         is_numbered(name, "snapshot", ".h5") || std::any_of(images.begin(), images.end(), [&](const Image& image) {
           return is_numbered(name, image.name, ".png") || (image.movie && name == movie_name(image));
         });
}

void SnapshotSeries::resume(std::vector<double> times) {
  times_ = std::move(times);
  // The list must not name a snapshot that is about to go.
  if (std::filesystem::exists(folder_.path() / numbered("snapshot", Index(times_.size()), ".h5"))) flush();
  folder_.remove_if([&](const std::string& name) {
    return ends_with(name, ".xdmf") ? times_.empty()
                                    : !ends_with(name, ".mp4") && number_in(name) >= Index(times_.size());
  });
}

Words SnapshotSeries::fields_to_read() const {
  Words names = setup_.output.fields;
  for (const Image& image : setup_.output.images) names = concat(names, fields_drawn(setup_, image));
  return names;
}

void SnapshotSeries::add(const SampledFields& fields) {
  const auto number = Index(times_.size());
  write_snapshot(folder_.claim(numbered("snapshot", number, ".h5")), fields);
  const std::vector<Image>& images = setup_.output.images;
  for (auto image = images.rbegin(); image != images.rend() && !drawing_library().empty(); ++image) {
    last_picture_ = folder_.claim(numbered(image->name, number, ".png"));
    draw_picture(last_picture_, fields, *image);
  }
  times_.push_back(fields.time());
  // Rewriting the list for each of thousands of quick snapshots would take quadratic time.
  if (times_.size() > listed_ + listed_ / 20 || since_listed_.seconds() > 10) flush();
}

void SnapshotSeries::finish() {
  flush();
  for (const Image& image : setup_.output.images) {
    if (!image.movie || times_.empty() || drawing_library().empty()) continue;
    std::vector<Path> frames;
    for (std::size_t k = 0; k < times_.size(); ++k)
      frames.push_back(folder_.path() / numbered(image.name, Index(k), ".png"));
    make_movie(folder_.claim(movie_name(image)), frames);
  }
}

void SnapshotSeries::flush() {
  if (setup_.problem.grid.dim == 1 || listed_ == times_.size()) return;
  for (; listed_ < times_.size(); ++listed_) {
    const Path snapshot = folder_.path() / numbered("snapshot", Index(listed_), ".h5");
    if (const auto entry = xdmf_entry(setup_, snapshot, times_[listed_])) entries_.push_back(*entry);
  }
  write_whole_text(folder_.claim("snapshots.xdmf"), xdmf_text(setup_, entries_));
  if (setup_.is_refined()) write_whole_text(folder_.claim("blocks.xdmf"), blocks_xdmf_text(setup_, entries_));
  since_listed_ = {};
}

}  // namespace shockmix
