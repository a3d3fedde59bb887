#include "case/eos_constants.hpp"

namespace shockmix {
namespace {

/// Notes which constants an equation of state asks for, and gives it the same value for each.
class ConstantLister : public ConstantReader {
 public:
  explicit ConstantLister(double answer) : answer_(answer) {}

  WordTable<EosConstant> constants;

  double any(const char* name, double fallback) override { return note(name, &EosConstant::fallback, fallback); }
  double above(const char* name, double bound) override { return note(name, &EosConstant::above, bound); }
  double at_least(const char* name, double bound) override { return note(name, &EosConstant::at_least, bound); }
  double other_than(const char* name, double value) override { return note(name, &EosConstant::other_than, value); }

 private:
  double note(const char* name, std::optional<double> EosConstant::*part, double value) {
    constants.emplace_back(name, EosConstant{});
    if (!std::isnan(value)) constants.back().second.*part = value;
    return answer_;
  }

  double answer_;
};

}  // namespace

WordTable<const EosEntry*> eos_words() {
  WordTable<const EosEntry*> words;
  for (const EosEntry& entry : eos_catalogue) words.emplace_back(entry.name, &entry);
  return words;
}

WordTable<EosConstant> constants_of(const EosEntry& entry) {
  ConstantLister first(2), second(3);  // A bound that differs between the two depends on another constant.
  entry.read(first);
  entry.read(second);
  for (auto& [name, constant] : first.constants) {
    for (const auto bound : {&EosConstant::above, &EosConstant::at_least, &EosConstant::other_than}) {
      if (constant.*bound != meaning_of(second.constants, name).*bound) (constant.*bound).reset();
    }
  }
  return first.constants;
}

}  // namespace shockmix
