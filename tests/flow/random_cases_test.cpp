// Seeded random cases: every equation of state goes through every scheme that takes it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "support/json.hpp"
#include "support/materials.hpp"
#include "support/schemes.hpp"

namespace shockmix {
namespace {

const WordTable<TestMaterial> materials_with_tait = [] {
  WordTable<TestMaterial> all = test_materials;
  all.push_back({"tait", {R"({"eos": "tait", "gamma": 7, "B": 3e8, "rho0": 1000, "p0": 1e5})", 0, 0, 1e9}});
  return all;
}();

/// Returns how many of those materials a scheme's model takes, counted from the first.
int materials_taken(const Words& scheme) {
  const Words& carried = variant_of(scheme).model->equations_of_state;
  const auto is_carried = [&](const auto& material) {
    return contains(carried, Json::parse(material.second.json)["eos"].template get<std::string>());
  };
  return int(std::find_if_not(materials_with_tait.begin(), materials_with_tait.end(), is_carried) -
             materials_with_tait.begin());
}

/// Shapes of several materials in a closed box about the origin, and the same in a mirror.
class RandomCase {
 public:
  RandomCase(Dice& dice, int dim, int first_material, int choices) : dice_(dice), dim_(dim), axis_(pick(dim)) {
    add_grid();
    std::vector<int> kinds = {first_material};
    for (int more = pick(4); more > 0; --more) kinds.push_back(pick(choices));
    double pressure = 0;
    for (const int kind : kinds) pressure = max(pressure, materials_with_tait[kind].second.pressure);
    for (std::size_t n = 0; n <= kinds.size(); ++n) {
      const std::size_t k = n % kinds.size();
      add_region("m" + std::to_string(k), materials_with_tait[kinds[k]].second, pressure, n > 0);
    }
    case_["scheme"]["limiter"] = all_limiters[pick(int(all_limiters.size()))];
    case_["time"] = {{"end", 1}, {"max_steps", 12}};
  }

  std::string text() const { return json_text(case_); }

  std::string mirrored_text() const {
    Json image = case_;
    const auto flip = [&](Json& vector) { vector[axis_] = -vector[axis_].get<double>(); };
    for (Json& region : image["initial"]) {
      flip(region["velocity"]);
      if (region.contains("ellipsoid")) flip(region["ellipsoid"]["center"]);
      if (!region.contains("half_space")) continue;
      flip(region["half_space"]["point"]);
      flip(region["half_space"]["normal"]);
    }
    return json_text(image);
  }

  Values mirrored(const Values& field, const Grid& grid) const {
    Values image;
    for (Index n = 0; n < grid.all().size(); ++n) {
      Int3 cell = grid.all().cell(n);
      cell[axis_] = grid.cells[axis_] - 1 - cell[axis_];
      image.push_back(field[grid.all().position(cell)]);
    }
    return image;
  }

  bool conserves_energy = true;

 private:
  int pick(int count) { return int(dice_.between(0, count)); }

  Json vector(double low, double high) {
    Json entries;
    for (int axis = 0; axis < dim_; ++axis) entries.push_back(dice_.between(low, high));
    return entries;
  }

  void add_grid() {
    for (int axis = 0; axis < dim_; ++axis) {
      const bool radius = dim_ == 2 && axis == 1 && axis_ == 0 && pick(2) == 0;
      const double reach = dice_.between(0.7, 1.3);
      if (radius) case_["grid"]["geometry"] = "axisymmetric";
      case_["grid"]["lower"].push_back(radius ? 0 : -reach);
      case_["grid"]["upper"].push_back(reach);
      case_["grid"]["cells"].push_back(3 + pick(dim_ == 1 ? 60 : dim_ == 2 ? 18 : 4));
      case_["boundaries"][axis_names[axis]] = radius || pick(2) == 0 ? "wall" : "periodic";
    }
  }

  void add_region(const std::string& name, const TestMaterial& material, double pressure, bool shaped) {
    Json& constants = case_["materials"][name] = Json::parse(material.json);
    constants["cv"] = dice_.between(500, 3000);
    if (constants["eos"] == "ideal") constants["gamma"] = dice_.between(1.1, 1.7);
    Json region = {{"material", name}, {"pressure", pressure * dice_.between(0.5, 1)}, {"velocity", vector(-200, 200)}};
    if (constants["eos"] == "tait") conserves_energy = false;
    else region["density"] = material.density * dice_.between(1 - material.spread, 1 + material.spread);
    if (shaped && pick(2) == 0) region["ellipsoid"] = {{"center", vector(0, 0.6)}, {"radii", vector(0.3, 0.7)}};
    else if (shaped) region["half_space"] = {{"point", vector(0.1, 0.5)}, {"normal", vector(-1, 1)}};
    if (shaped && pick(3) == 0) region["share"] = dice_.between(0.1, 0.9);
    case_["initial"].push_back(region);
  }

  Dice& dice_;
  int dim_, axis_;
  Json case_;
};

void expect_conserved(const Flow& flow, bool energy_too) {
  const Totals &before = flow.initial, &after = flow.simulation.totals();
  EXPECT_NEAR(after.mass / before.mass, 1, 1e-12);
  for (std::size_t k = 0; k < before.masses.size(); ++k)
    EXPECT_NEAR(after.masses[k], before.masses[k], 1e-12 * before.mass);
  EXPECT_TRUE(!energy_too || std::abs(after.energy / before.energy - 1) < 1e-12) << after.energy / before.energy - 1;
  const Problem& problem = flow.setup.problem;
  for (int axis = 0; axis < problem.grid.dim; ++axis) {
    if (problem.boundaries[axis][0] != Boundary::periodic) continue;
    EXPECT_NEAR(after.momentum[axis], before.momentum[axis], 1e-12 * std::sqrt(before.mass * std::abs(before.energy)));
  }
}

TEST(RandomCases, ConserveAndMirror) {
  for (int dim = 1; dim <= 3; ++dim) {
    for (const Words& scheme : schemes_of_both_orders(dim, true)) {
      Dice dice;  // afresh, so that a new scheme leaves the cases of the others as they are
      const int choices = materials_taken(scheme);
      for (int material = 0; material < choices; ++material) {
        const RandomCase drawn(dice, dim, material, choices);
        SCOPED_TRACE(fmt::format("{}\n{}", fmt::join(scheme, " "), Json::parse(drawn.text()).dump()));
        try {
          const Words settings =
              contains(scheme, "scheme.order=5") ? concat(scheme, Words{"scheme.limiter=mc"}) : scheme;
          Flow flow(drawn.text(), settings), image(drawn.mirrored_text(), settings);
          expect_conserved(flow.run(), drawn.conserves_energy);
          image.run();
          for (const char* name : {"density", "pressure"}) {
            const Values field = flow[name];
            EXPECT_LT(max_distance(drawn.mirrored(image[name], flow.setup.problem.grid), field),
                      1e-8 * max_distance(field, 0))
                << name;
          }
        } catch (const std::runtime_error& error) {
          ADD_FAILURE() << error.what();
        }
      }
    }
  }
}

}  // namespace
}  // namespace shockmix
