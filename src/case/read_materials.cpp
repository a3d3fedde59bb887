#include <fmt/format.h>

#include "case/sections.hpp"

namespace shockmix {
namespace {

/// Only notes which constants an equation of state asks for.
class ConstantLister : public ConstantReader {
 public:
  Words names;

  double any(const char* name, double) override { return note(name); }
  double above(const char* name, double) override { return note(name); }
  double at_least(const char* name, double) override { return note(name); }
  double other_than(const char* name, double) override { return note(name); }

 private:
  double note(const char* name) {
    names.emplace_back(name);
    return 2;
  }
};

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

Words constants_of(const EosEntry& entry) {
  ConstantLister lister;
  entry.read(lister);
  return lister.names;
}

const EosEntry& read_kind(const Node& material) {
  Words kinds, keys = {"eos", "cv"};
  for (const EosEntry& entry : eos_catalogue) {
    kinds.emplace_back(entry.name);
    for (const std::string& constant : constants_of(entry)) {
      if (!contains(keys, constant)) keys.push_back(constant);
    }
  }
  if (!material.is_object()) material.must_be(R"(an object such as {"eos": "ideal", "gamma": 1.4})");
  if (!material.peek("eos")) material.keys(keys);
  return eos_catalogue[material["eos"].choice(kinds)];
}

}  // namespace

void read_materials(const Node& materials, Case& result) {
  Medium& medium = result.problem.medium;
  const auto entries = materials.named();
  if (entries.empty() || entries.size() > max_materials) {
    materials.fail(fmt::format("a case has 1 to {} materials, got {}", max_materials, entries.size()));
  }
  for (const auto& [name, material] : entries) {
    const EosEntry& kind = read_kind(material);
    material.keys(Words{"eos"} + constants_of(kind) + Words{"cv"});
    NodeConstants constants(material);
    medium.eos[medium.count] = kind.read(constants);
    medium.cv[medium.count] = material.has("cv") ? material["cv"].above(0) : 0;
    result.materials.push_back(name);
    ++medium.count;
  }
  for (int k = medium.count; k < max_materials; ++k) medium.eos[k] = medium.eos[0];
}

}  // namespace shockmix
