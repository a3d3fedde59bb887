// These write the cases that a researcher would: built-in materials in SI units, and nothing about the scheme.
#pragma once

#include "support/flow.hpp"
#include "support/json.hpp"

namespace shockmix {

/// Returns a region of a built-in material, by default as it is at 1 bar.
Json fill(const std::string& builtin, double density = 0, double pressure = 1e5);
Json moving(Json region, const std::vector<double>& velocity);

/// The two states meet in the middle of 400 cells on [0, 1].
std::string tube(const Json& left, const Json& right, double end);

// These lie in the upper half of a channel, 2 m long, on 48 x 18 cells.
std::string shock_on_ball(const std::string& outside, const std::string& inside, double mach);
std::string shallow_charge(const std::string& water, double radius);
std::string impact(const std::string& slug, const std::string& target, double speed);

inline constexpr int ordinary_families = 6;
std::string ordinary_case(int family, Dice& dice);
std::string ordinary_tube(Dice& dice);

}  // namespace shockmix
