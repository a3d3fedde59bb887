// A case that no variant supports is refused, by the name of the feature that stands in the way.
#include <fmt/format.h>

#include <algorithm>

#include "case/sections.hpp"

namespace shockmix {
namespace {

/// Returns the value at a path such as "scheme.sharpen".
Node at_path(const Node& node, const std::string& path) {
  const std::size_t dot = path.find('.');
  return dot == std::string::npos ? node[path] : at_path(node[path.substr(0, dot)], path.substr(dot + 1));
}

Words methods_with(Feature feature, const std::string& model) {
  Words methods;
  for (const Variant& variant : variants()) {
    const std::string& method = word_for(method_words, variant.method);
    if (variant.model->name == model && variant.supports.has(feature) && !contains(methods, method))
      methods.push_back(method);
  }
  return methods;
}

/// Says which models and methods have a feature. If another method is enough, it names only that.
std::string schemes_with(Feature feature, const Problem& problem) {
  if (const Words methods = methods_with(feature, problem.model); !methods.empty())
    return "the method " + listed(methods);
  Words schemes;
  for (const std::string& model : model_names()) {
    if (const Words methods = methods_with(feature, model); !methods.empty())
      schemes.push_back(fmt::format("the model {} with the method {}", model, listed(methods)));
  }
  return listed(schemes);
}

Words names_of(const Features& used, const Features& but) {
  Words names;
  for (const FeatureEntry& entry : feature_catalogue()) {
    if (used.has(entry.feature) && !but.has(entry.feature)) names.emplace_back(entry.name);
  }
  return names;
}

/// Says on which grids a variant runs.
std::string grids_of(const Variant& variant) {
  Words grids;
  const Feature dimensions[] = {Feature::grid_1d, Feature::grid_2d, Feature::grid_3d};
  for (int k = 0; k < 3; ++k) {
    if (variant.supports.has(dimensions[k])) grids.push_back(fmt::format("{}D", k + 1));
  }
  return listed(grids, "and") + " grids";
}

}  // namespace

void check_variant(const Node& root, const Problem& problem) {
  const Features used = features_of(problem);
  for (const FeatureEntry& entry : feature_catalogue()) {
    Words others;
    for (const FeatureEntry& other : feature_catalogue()) {
      if (used.has(other.feature) && conflicts_of(entry.feature).has(other.feature)) others.emplace_back(other.name);
    }
    if (used.has(entry.feature) && !others.empty())
      at_path(root, entry.key).fail(fmt::format("{} cannot be combined with {}", entry.name, listed(others)));
  }
  const std::vector<const Variant*> candidates = candidates_for(problem);
  const auto first_with = [&](const Features& features) {
    return std::find_if(candidates.begin(), candidates.end(),
                        [&](const Variant* variant) { return variant->supports.covers(features); });
  };
  if (first_with(used) != candidates.end()) return;

  const FeatureEntry* rarest = nullptr;
  for (const FeatureEntry& entry : feature_catalogue()) {
    if (!used.has(entry.feature)) continue;
    if (first_with({entry.feature}) == candidates.end()) {
      const std::string aside = entry.feature > Feature::grid_3d
                                    ? ""
                                    : fmt::format(", as {} is for {}", word_for(method_words, problem.scheme.method),
                                                  grids_of(*candidates.front()));
      at_path(root, entry.key)
          .fail(fmt::format("{} needs {}{}", entry.name, schemes_with(entry.feature, problem), aside));
    }
    if (!candidates.front()->supports.has(entry.feature)) rarest = &entry;
  }
  if (!rarest) throw std::logic_error("a variant that supports each feature does not support them all");
  at_path(root, rarest->key)
      .fail(fmt::format("{} cannot be combined with {}", rarest->name,
                        listed(names_of(used, (*first_with({rarest->feature}))->supports))));
}

}  // namespace shockmix
