#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "case/builtin_materials.hpp"
#include "case/eos_constants.hpp"
#include "case/sections.hpp"

namespace shockmix {
namespace {

class NodeConstants : public ConstantReader {
 public:
  explicit NodeConstants(const Node& node) : node_(node) {}

  double any(const char* name, double fallback) override {
    return (std::isnan(fallback) ? node_[name] : node_.get(name, fallback)).number();
  }
  double above(const char* name, double bound) override { return node_[name].above(bound); }
  double at_least(const char* name, double bound) override { return node_[name].at_least(bound); }
  double other_than(const char* name, double singular) override {
    if (node_[name].number() == singular) node_[name].must_be(fmt::format("other than {}", singular));
    return node_[name].number();
  }

 private:
  const Node& node_;
};

/// The energy of a linear-shock material counts from its Hugoniot, which is not cold, so its temperature needs a start.
bool needs_T0(const EosEntry& kind) { return std::string(kind.name) == LinearShock::names()[0].name; }

Words constant_keys(const EosEntry& kind) {
  return concat(words_of(constants_of(kind)), needs_T0(kind) ? Words{"cv", "T0"} : Words{"cv"},
                Words{"viscosity", "bulk_viscosity", "conductivity"});
}

const BuiltinMaterial& read_builtin_name(const Node& name) {
  const Words names = words_of(builtin_materials());
  if (name.is_text() && !contains(names, folded(name.text()))) {
    Words variants;
    std::copy_if(names.begin(), names.end(), std::back_inserter(variants),
                 [&](const std::string& full) { return starts_with(full, folded(name.text()) + '-'); });
    if (!variants.empty())
      name.fail(fmt::format("{} is only the start of a name; choose {}", json_excerpt(name.json()), listed(variants)));
  }
  return builtin_materials()[name.choice(names)].second;
}

/// Writes out a built-in material in full and drops its name, so that a resolved case does not depend on the table.
void expand_builtin(const Node& material, const Node& name) {
  const BuiltinMaterial& builtin = read_builtin_name(name);
  Json overrides = Json::object();
  if (material.is_object()) {
    if (const auto eos = material.peek("eos")) {
      eos->fail(fmt::format("{} cannot go with the built-in material {}, which is {}; give eos or builtin, not both",
                            json_excerpt(eos->json()), name.text(), builtin.eos));
    }
    overrides = material.keys(concat(Words{"builtin"}, constant_keys(*meaning_of(eos_words(), builtin.eos)))).json();
    overrides.erase("builtin");
  }
  material.replace({{"eos", builtin.eos}});
  for (const auto& [key, value] : builtin.constants) material.get(key, value);
  Json whole = material.json();
  whole.update(overrides);
  material.replace(whole);
}

const EosEntry& read_kind(const Node& material) {
  if (!material.is_object())
    material.must_be(R"(a built-in material such as "air", or an object such as {"eos": "ideal", "gamma": 1.4})");
  if (!material.peek("eos")) {
    Words keys = {"builtin", "eos"};
    for (const EosEntry& kind : eos_catalogue) {
      for (const std::string& key : constant_keys(kind)) {
        if (!contains(keys, key)) keys.push_back(key);
      }
    }
    material.keys(keys).fail(R"(the key "eos" is missing; give it, or "builtin" with the name of a built-in material)");
  }
  if (const Node eos = material["eos"]; eos.is_text() && contains(words_of(builtin_materials()), folded(eos.text())))
    eos.fail(
        fmt::format("{} is a material, not an equation of state; give it as \"builtin\"", json_excerpt(eos.json())));
  return *material["eos"].word(eos_words());
}

}  // namespace

void read_materials(const Node& node, Case& result) {
  Materials& materials = result.problem.materials;
  const auto entries = node.named();
  if (entries.empty() || entries.size() > max_materials) {
    node.fail(fmt::format("a case has 1 to {} materials, got {}", max_materials, entries.size()));
  }
  for (const auto& [name, material] : entries) {
    if (const auto builtin = material.is_text() ? material : material.peek("builtin"))
      expand_builtin(material, *builtin);
    const EosEntry& kind = read_kind(material);
    material.keys(concat(Words{"eos"}, constant_keys(kind)));
    NodeConstants constants(material);
    materials.eos[materials.count] = kind.read(constants);
    materials.cv[materials.count] = material.has("cv") ? material["cv"].above(0) : 0;
    if (needs_T0(kind) && !material.present({"cv", "T0"}).empty())
      materials.T0[materials.count] = material.get("T0", 298.15).at_least(0);
    const Node& given = material;  // A lambda cannot take a structured binding.
    const auto coefficient = [&](const char* key) { return given.has(key) ? given[key].at_least(0) : 0; };
    Transport& transport = result.problem.transport;
    transport.viscosity[materials.count] = coefficient("viscosity");
    transport.bulk_viscosity[materials.count] = coefficient("bulk_viscosity");
    transport.conductivity[materials.count] = coefficient("conductivity");
    result.materials.push_back(name);
    ++materials.count;
  }
  for (int k = materials.count; k < max_materials; ++k) materials.eos[k] = materials.eos[0];
}

}  // namespace shockmix
