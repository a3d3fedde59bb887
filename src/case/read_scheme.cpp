#include <fmt/format.h>

#include <algorithm>

#include "case/sections.hpp"

namespace shockmix {
namespace {

/// What is not given comes from the first pairing that fits what is.
void read_pairing(const Node& root, const Node& scheme, Problem& problem) {
  problem.model = root.word("model", model_words);
  const auto fits = [&](const Pairing& pairing) {
    return pairing.model == problem.model &&
           (!scheme.has("method") || pairing.method == scheme["method"].word(method_words)) &&
           (!scheme.has("solver") || pairing.solver == scheme["solver"].word(solver_words));
  };
  const auto found = std::find_if(pairings().begin(), pairings().end(), fits);
  if (found == pairings().end()) {
    Words given = {"model " + root["model"].text()};
    for (const std::string& key : scheme.present({"method", "solver"})) given.push_back(key + ' ' + scheme[key].text());
    scheme.fail(fmt::format("{} do not go together. These do:\n  {}", listed(given, "and"),
                            fmt::join(pairing_lines(), "\n  ")));
  }
  problem.scheme.method = scheme.get("method", word_for(method_words, found->method)).word(method_words);
  problem.scheme.solver = scheme.get("solver", word_for(solver_words, found->solver)).word(solver_words);
}

}  // namespace

void read_scheme(const Node& root, Case& result) {
  const Node node = root.section("scheme");
  Scheme& scheme = result.problem.scheme;
  node.keys({"method", "solver", "limiter", "cfl"});
  read_pairing(root, node, result.problem);
  scheme.limiter = node.word("limiter", limiter_words);
  scheme.cfl = node.get("cfl", scheme.cfl).number();
  if (!(scheme.cfl > 0 && scheme.cfl <= 1)) node["cfl"].must_be("greater than 0 and at most 1");
}

}  // namespace shockmix
