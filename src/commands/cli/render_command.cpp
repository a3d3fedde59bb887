#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "case/limits.hpp"
#include "case/read_case.hpp"
#include "commands/cli/commands.hpp"
#include "io/output/stored_fields.hpp"
#include "io/storage/folder.hpp"
#include "picture/movie.hpp"
#include "picture/picture.hpp"
#include "picture/stored_series.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

/// Opens a snapshot with the case that it stores, its images changed as asked, and calls draw(fields).
template <class F> void with_snapshot(const std::string& file, const Arguments& arguments, const F& draw) {
  try {
    const StoredSnapshot snapshot(file);
    if (!snapshot.file().has_attribute("case"))
      throw std::runtime_error("it has no attribute `case`, so shockmix did not write it");
    Json stored = Json::parse(snapshot.file().text("case"));
    Json& images = stored["output"]["images"];
    if (!arguments.fields.empty()) images = arguments.fields;
    if (images.empty()) images = {snapshot.dim() == 1 ? "profile" : "schlieren"};
    Words settings;
    for (std::size_t k = 0; k < images.size(); ++k) {
      if (images[k].is_string()) images[k] = Json{{"field", images[k]}};
      for (const std::string& setting : arguments.settings)
        settings.push_back(fmt::format("output.images.{}.{}", k, setting));
    }
    if (!arguments.formats.empty()) stored["output"]["formats"] = arguments.formats;
    Case setup = parse_case(json_text(stored), file, settings);
    if (snapshot.file().has_attribute("name")) setup.name = snapshot.file().text("name");
    draw(StoredFields(setup, snapshot), setup.output.images);
  } catch (const InputError&) {
    throw;
  } catch (const Json::exception&) {
    throw InputError(file + ": its attribute `case` is not a case");
  }
}

/// A folder stands for the snapshots in it.
Words snapshot_files(const Words& inputs) {
  Words files;
  for (const std::string& input : inputs) {
    std::error_code not_a_folder;
    std::set<std::pair<std::size_t, std::string>> found;  // Length sorts first, as a longer number is a later one.
    for (const auto& entry : std::filesystem::directory_iterator(input, not_a_folder)) {
      if (is_numbered(entry.path().filename(), "snapshot", ".h5"))
        found.emplace(entry.path().string().size(), entry.path());
    }
    if (not_a_folder) files.push_back(input);
    else if (found.empty()) throw InputError(input + ": this folder holds no snapshots");
    for (const auto& snapshot : found) files.push_back(snapshot.second);
  }
  return files;
}

/// Returns the number in each name like snapshot_0012.h5, or the files' places in the list if two numbers are equal.
std::vector<Index> frame_numbers(const Words& files) {
  std::vector<Index> numbers;
  for (const std::string& file : files) {
    const std::string name = Path(file).filename();
    numbers.push_back(is_numbered(name, "snapshot", ".h5") && name.size() < 20 ? std::stol(name.substr(9)) : 0);
  }
  if (std::set(numbers.begin(), numbers.end()).size() < files.size()) std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// Returns the first snapshot's images, with ranges that hold the whole series. It also refuses what cannot be drawn.
std::vector<Image> images_for_all(const Words& files, const Arguments& arguments) {
  std::vector<Image> shared;
  for (const std::string& file : files) {
    try {
      with_snapshot(file, arguments, [&](const Fields& fields, const std::vector<Image>& own) {
        if (shared.empty()) shared = own;
        if (own.size() != shared.size())
          throw std::runtime_error("it has other images than the first snapshot; name one with --field");
        for (std::size_t k = 0; k < own.size(); ++k) {
          widen_ranges(fields, own[k], shared[k]);
          if (own[k].interface) fields.read(interface_fields(fields.setup()), CellBox{});
          if (own[k].blocks) fields.outlines();
        }
      });
    } catch (const InputError&) {
      throw;
    } catch (const std::runtime_error& error) {
      throw InputError(fmt::format("{}: cannot be drawn: {}", file, error.what()));
    }
  }
  return shared;
}

void draw_frames(const Words& files, const std::vector<Image>& images, const Arguments& arguments,
                 const Words& extensions, ResultFolder& folder) {
  const std::vector<Index> numbers = frame_numbers(files);
  std::vector<std::vector<Path>> frames(images.size());
  for (std::size_t n = 0; n < numbers.size(); ++n) {
    with_snapshot(files[n], arguments, [&](const Fields& fields, std::vector<Image> own) {
      for (std::size_t k = 0; k < images.size(); ++k) {
        own[k].panel.range = images[k].panel.range;
        if (own[k].below && images[k].below) own[k].below->range = images[k].below->range;
        for (const std::string& extension : extensions) {
          const Path file = folder.claim(numbered(images[k].name, numbers[n], extension));
          draw_picture(file, fields, own[k]);
          fmt::print("{}\n", file.string());
          if (extension == ".png") frames[k].push_back(file);
        }
      }
    });
  }
  for (std::size_t k = 0; k < images.size(); ++k) {
    if (arguments.movie || images[k].movie) make_movie(folder.claim(movie_name(images[k])), frames[k]);
  }
}

void draw_panels(const Words& files, const std::vector<Image>& images, const Case& setup, ResultFolder& folder) {
  const StoredSeries stored(setup, {files.begin(), files.end()});
  for (const Image& image : images) {
    for (const std::string& extension : setup.output.extensions) {
      const Path file = folder.claim(overview_name(image, extension));
      draw_overview(file, stored.times(), image);
      fmt::print("{}\n", file.string());
    }
  }
}

/// Returns the files for a panel: all of a list that is short enough, and else some at even steps.
Words files_of_panel(const Words& files, const Arguments& arguments) {
  if (arguments.movie) throw InputError("--panel draws one figure, and so makes no --movie");
  Words chosen;
  for (const int number : evenly_chosen(int(files.size()))) chosen.push_back(files[number]);
  if (files == arguments.inputs && files.size() <= limits::pictures_in_panel) chosen = files;
  std::optional<Json> grid;
  for (const std::string& file : chosen) {
    with_snapshot(file, arguments, [&](const Fields& fields, const std::vector<Image>&) {
      const Json own = {Json::parse(fields.setup().resolved)["grid"], fields.level()};
      if (grid.value_or(own) != own) throw InputError(file + ": the snapshots of a panel must be of one grid");
      grid = own;
    });
  }
  return chosen;
}

}  // namespace

ExitCode render_command(const Arguments& arguments) {
  if (drawing_library().empty()) throw std::runtime_error("this shockmix was built without Cairo, so it cannot draw");
  Words files = snapshot_files(arguments.inputs);
  const std::vector<Image> images = images_for_all(files, arguments);
  if (arguments.panel) files = files_of_panel(files, arguments);
  Case setup;
  with_snapshot(files[0], arguments, [&](const Fields& fields, const std::vector<Image>&) { setup = fields.setup(); });
  const Path path = arguments.folder.value_or(Path(files[0]).parent_path() / "render");
  std::set<std::string> names;
  for (const Image& image : images) {
    if (!arguments.panel && (arguments.movie || image.movie)) names.insert(movie_name(image));
    for (const std::string& extension : setup.output.extensions) {
      for (const Index number : frame_numbers(files))
        names.insert(arguments.panel ? overview_name(image, extension) : numbered(image.name, number, extension));
    }
  }
  ResultFolder folder(path, ResultFolder::IfUsed::keep,
                      {[&](const std::string& name) { return names.count(name) > 0; }});
  for (const std::string& name : names) {
    if (arguments.overwrite || !std::filesystem::exists(path / name)) continue;
    throw InputError(fmt::format("{} exists; replace it with --overwrite, or choose another folder with -o",
                                 (path / name).string()));
  }
  if (arguments.panel) draw_panels(files, setup.output.images, setup, folder);
  else draw_frames(files, images, arguments, setup.output.extensions, folder);
  return ExitCode::done;
}

}  // namespace shockmix
