#include "run/tuning.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "runtime/runtime.hpp"
#include "solver/variant.hpp"
#include "support/error.hpp"
#include "support/json.hpp"
#include "support/screen.hpp"

namespace shockmix {
namespace {

/// The build looks for its own cache in the same order.
std::optional<Path> cache_folder() {
  for (const auto& [variable, below] :
       {std::pair("SHOCKMIX_CACHE", ""), {"XDG_CACHE_HOME", "shockmix"}, {"HOME", ".cache/shockmix"}}) {
    if (const char* value = std::getenv(variable); value && *value != 0) return Path(value) / below;
  }
  return {};
}

}  // namespace

Path tuning_file(const Problem& problem) {
  const std::optional<Path> folder = cache_folder();
  if (!folder) throw InputError("--tune: there is no place for the result; name a folder in SHOCKMIX_CACHE");
  std::string name = fmt::format("{}-{}-{}d-{}", backend.name, device_name(), problem.grid.dim,
                                 problem.scheme.single ? "single" : "double");
  std::replace_if(
      name.begin(), name.end(), [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
  return *folder / "launch-shapes" / (name + ".json");
}

void keep_tuning(const Problem& problem, const Tuning& tuning) {
  const Path path = tuning_file(problem);
  std::filesystem::create_directories(path.parent_path());
  write_whole_text(path, json_text({{"fused", tuning.shape.fused},
                                    {"rows", tuning.shape.rows},
                                    {"cell_updates_per_second", tuning.cell_updates_per_second}}));
}

std::optional<Tuning> tuning_for(const Problem& problem) {
  std::error_code unreachable;
  if (!cache_folder() || !std::filesystem::exists(tuning_file(problem), unreachable)) return {};
  try {
    const Json kept = Json::parse(read_text(tuning_file(problem)));
    const double rows = kept.at("rows"), rate = kept.at("cell_updates_per_second");
    if (!(rows >= 0 && rows <= 1024 && is_positive(rate))) throw std::runtime_error("a number is out of range");
    return Tuning{{kept.at("fused").get<bool>(), int(rows)}, rate};
  } catch (const std::exception& error) {
    remark(
        fmt::format("{} is damaged, so the default launch shape is taken; `shockmix bench --tune` writes it anew: {}",
                    tuning_file(problem).string(), error.what()));
    return {};
  }
}

std::optional<std::string> single_precision_hint(const Problem& problem) {
  Problem single = problem;
  single.scheme.single = true;
  if (problem.scheme.single || !device_is_slow_in_double() || !variant_for(single)) return {};
  const std::optional<Tuning> slow = tuning_for(problem), fast = tuning_for(single);
  const std::string gain = slow && fast
                               ? fmt::format("was {:.2g} times as fast in `shockmix bench --tune`",
                                             fast->cell_updates_per_second / slow->cell_updates_per_second)
                               : "has 16 to 64 times the arithmetic; `shockmix bench --tune` measures what a run gains";
  return "This card is slow in double precision. With --set scheme.precision=single it " + gain + ".";
}

}  // namespace shockmix
