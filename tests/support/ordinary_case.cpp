#include "support/ordinary_case.hpp"

#include <nlohmann/json.hpp>

namespace shockmix {
namespace {

using Densities = WordTable<double>;
const Densities gases = {{"air", 1.2}, {"helium", 0.166}, {"sf6", 6}};
const Densities waters = {{"water-stiffened", 1000},
                          {"water-tait", 1000},
                          {"water-jwl", 1004},
                          {"water-linear-shock", 1000},
                          {"water-noble-abel-stiffened", 998.2}};
const Densities metals = {
    {"aluminum-linear-shock", 2785}, {"copper-linear-shock", 8924}, {"copper-cochran-chan", 8900}};

std::string one_of(const Densities& table, Dice& dice) {
  return table[std::size_t(dice.between(0, double(table.size())))].first;
}

Json products() { return fill("explosive-products-jwl", 2485.37, 3.7e10); }

Json ball(Json region, double x, double radius) {
  region["ball"] = {{"center", {x, 0}}, {"radius", radius}};
  return region;
}

Json box(Json region, double from, double to, double height = 0.75) {
  region["box"] = {{"lower", {from, 0}}, {"upper", {to, height}}};
  return region;
}

Json shock(const char* strength, double value) {
  return {{"shock", {{"at", 0.2}, {"toward", "+x"}, {strength, value}}}};
}

std::string case_of(Json whole, const std::vector<Json>& regions, double end) {
  for (const Json& region : regions) {
    if (region.contains("material")) whole["materials"][region["material"].get<std::string>()] = region["material"];
  }
  whole["initial"] = regions;
  whole["time"]["end"] = end;
  return whole.dump();
}

std::string in_channel(const std::vector<Json>& regions, double end) {
  return case_of(Json::parse(R"({"grid": {"lower": [0, 0], "upper": [2, 0.75], "cells": [48, 18]},
                                 "boundaries": {"x": "outflow", "y": "wall"}})"),
                 regions, end);
}

}  // namespace

Json fill(const std::string& builtin, double density, double pressure) {
  for (const Densities& table : {gases, waters, metals}) {
    if (density == 0 && contains(words_of(table), builtin)) density = meaning_of(table, builtin);
  }
  return {{"material", builtin}, {"density", density}, {"pressure", pressure}};
}

Json moving(Json region, const std::vector<double>& velocity) {
  region["velocity"] = velocity;
  return region;
}

std::string tube(const Json& left, const Json& right, double end) {
  Json half = right;
  half["half_space"] = Json::parse(R"({"point": [0.5], "normal": [1]})");
  return case_of(Json::parse(R"({"grid": {"lower": [0], "upper": [1], "cells": [400]}})"), {left, half}, end);
}

std::string shock_on_ball(const std::string& outside, const std::string& inside, double mach) {
  return in_channel({fill(outside), ball(fill(inside), 0.6, 0.26), shock("mach", mach)}, 8e-3 / mach);
}

std::string shallow_charge(const std::string& water, double radius) {
  return in_channel(
      {fill(water), box(fill("air"), 1.45, 2), ball(products(), 0.9, radius), box(fill("copper-linear-shock"), 0, 0.3)},
      5e-4);
}

std::string impact(const std::string& slug, const std::string& target, double speed) {
  return in_channel({fill("air"), box(fill(target), 1, 2), box(moving(fill(slug), {speed, 0}), 0.5, 1, 0.2)}, 3e-4);
}

std::string ordinary_case(int family, Dice& dice) {
  const std::string gas = one_of(gases, dice), water = one_of(waters, dice);
  const std::string slug = one_of(metals, dice), target = one_of(metals, dice);
  const double mach = dice.log_between(1.1, 20), radius = dice.between(0.15, 0.3);
  switch (family) {
    case 0: return shock_on_ball("air", gas, mach);
    case 1: return shock_on_ball("air", water, mach);
    case 2: return in_channel({fill(water), ball(fill(gas), 0.7, radius), shock("pressure", 2e8 * mach)}, 1e-3);
    case 3: return in_channel({fill(gas), ball(products(), 1, radius)}, 2e-4);
    case 4: return shallow_charge(water, radius);
    default: return impact(slug, target, 200 * mach);
  }
}

std::string ordinary_tube(Dice& dice) {
  const std::string gas = one_of(gases, dice), water = one_of(waters, dice), metal = one_of(metals, dice);
  const double strength = dice.log_between(2, 1000);
  switch (int(dice.between(0, 4))) {
    case 0: return tube(fill("air", 1.2 * strength, 1e5 * strength), fill(gas), 2e-4);
    case 1: return tube(fill(gas, strength, 1e6 * strength), fill(water), 1.2e-4);
    case 2: return tube(moving(fill(metal), {3 * strength}), fill(water), 5e-5);
    default: return tube(products(), fill(strength < 50 ? water : metal), 5e-5);
  }
}

}  // namespace shockmix
