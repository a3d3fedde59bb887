#include "domain/signals.hpp"

#include "solver/side_states.hpp"

namespace shockmix {

Signals::Signals(const Problem& problem) : problem_(problem) {
  for (const Source& source : problem.sources) programs_[&source.strength] = to_device(source.strength.program);
  for (const SideCells& part : all_side_parts(problem)) {
    if (const auto wave = part_of(problem, part).wave) programs_[wave.get()] = to_device(wave->program);
  }
  if (programs_.empty()) return;
  fault_ = Pinned<SignalFault>(1);
  fault_[0] = {};
}

SignalPoint Signals::point(const Signal& signal, const Point& x) const {
  const Buffer<Instruction>& program = programs_.at(&signal);
  return {&signal, program.data(), program.data() + program.size(), x, problem_.grid.dim, fault_.data};
}

void Signals::check() const {
  if (programs_.empty()) return;
  problem_.ranks.collectively([&] {
    const SignalFault& fault = fault_[0];
    if (fault.signal) refuse_signal(*fault.signal, fault.x, problem_.grid.dim, fault.t);
  });
}

}  // namespace shockmix
