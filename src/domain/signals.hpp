// Kernels work out the waves of driven sides and the strengths of sources, so that the host need not know the time.
#pragma once

#include <map>

#include "domain/pinned.hpp"
#include "domain/transfer.hpp"
#include "solver/problem.hpp"

namespace shockmix {

/// A kernel leaves this for the host if a signal has no value.
struct SignalFault {
  const Signal* signal;  ///< on the host; null if there has been no fault
  Point x;
  double t;
};

/// This is a signal at one point.
struct SignalPoint {
  const Signal* signal;  ///< on the host; null if there is none at this point
  const Instruction *first, *end;
  Point x;
  int dim;
  SignalFault* fault;

  /// Returns 0 in place of a value that is not finite, which it reports.
  SHOCKMIX_INLINE double at(double t) const {
    Vec<double, 4> variables = resized<4>(x);
    variables[dim] = t;
    const double value = evaluate(first, end, variables.at);
    if (abs(value) < infinity) return value;
    if (!fault->signal) *fault = {signal, x, t};
    return 0;
  }
};

/// This keeps the programs of a problem's signals on the device.
class Signals {
 public:
  /// Keep the problem alive beside this.
  explicit Signals(const Problem& problem);

  SignalPoint point(const Signal& signal, const Point& x) const;
  /// All the ranks must call this, after a fence. Throws InputError if a signal has had no value.
  void check() const;

 private:
  const Problem& problem_;
  std::map<const Signal*, Buffer<Instruction>> programs_;
  Pinned<SignalFault> fault_;
};

}  // namespace shockmix
