#pragma once

#include "commands/verify/reference.hpp"
#include "run/run.hpp"

namespace shockmix {

struct Verdict {
  double measured = not_a_number;  ///< A missing value is NaN, which never passes.
  double low = not_a_number, high = not_a_number;
  std::string wanted;  ///< This gives the bounds in words.

  bool passed() const { return measured >= low && measured <= high; }
};

/// Compares a finished run with entries of an `expect` list.
class Judge {
 public:
  explicit Judge(const RunResult& run) : run_(run) {}

  Verdict verdict(const Expectation& entry);
  /// A reference is made once, however many entries use it.
  const ReferenceField& reference(const Expectation& entry);

 private:
  double measure(const Expectation& entry);

  const RunResult& run_;
  std::map<std::tuple<Expectation::Against, int, int>, ReferenceField> references_;
};

}  // namespace shockmix
