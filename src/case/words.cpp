#include "case/words.hpp"

#include <fmt/format.h>

namespace shockmix {

Words pairing_lines() {
  Words lines;
  const Pairing* previous = nullptr;
  for (const Pairing& pairing : pairings()) {
    const std::string& solver = word_for(solver_words, pairing.solver);
    if (previous && previous->model == pairing.model && previous->method == pairing.method) {
      lines.back() += ", " + solver;
    } else {
      lines.push_back(fmt::format("model {}, method {}: {}", word_for(model_words, pairing.model),
                                  word_for(method_words, pairing.method), solver));
    }
    previous = &pairing;
  }
  return lines;
}

}  // namespace shockmix
