#include "case/words.hpp"

#include <fmt/format.h>

namespace shockmix {

Words solver_names() {
  Words names;
  for (const Pairing& pairing : pairings()) {
    if (!contains(names, pairing.solver)) names.push_back(pairing.solver);
  }
  return names;
}

Words pairing_lines() {
  Words lines;
  const Variant* previous = nullptr;
  for (const Pairing& pairing : pairings()) {
    if (previous == pairing.variant) {
      lines.back() += ", " + pairing.solver;
    } else {
      lines.push_back(fmt::format("model {}, method {}: {}", pairing.variant->model->name,
                                  word_for(method_words, pairing.variant->method), pairing.solver));
    }
    previous = pairing.variant;
  }
  return lines;
}

}  // namespace shockmix
