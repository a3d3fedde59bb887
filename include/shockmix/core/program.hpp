// A formula that a step needs is compiled to a program for a small stack machine, which kernels run.
#pragma once

#include "shockmix/core/vec.hpp"

namespace shockmix {

struct Instruction {
  // clang-format off
  enum Kind {
    constant, variable,                                                           // These push a value.
    negate, sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh,  // These replace one.
    log, log2, log10, exp, sqrt, abs, sign, rint, erf, table,
    add, subtract, multiply, divide, power, atan2, min, max,                      // These replace two.
    less, at_most, greater, at_least, equal, unequal, both, either,
    choose                                                                        // This replaces c, a, b by c ? a : b.
  };
  // clang-format on

  Kind kind;
  /// This is a constant, the number of a variable, or the rows of a table. Those follow it as pairs of constants, each
  /// an argument and its value, and are not pushed.
  double value = 0;

  /// Returns how many values it takes off the stack. Each instruction then pushes one.
  SHOCKMIX_INLINE int operands() const { return kind < negate ? 0 : kind < add ? 1 : kind < choose ? 2 : 3; }
};

/// A program may hold so many values at once.
inline constexpr int most_stacked = 16;

/// Interpolates linearly between the rows of a table, whose arguments rise. Beyond its ends their values hold.
SHOCKMIX_INLINE double look_up(const Instruction* rows, Index count, double x) {
  Index low = 0, high = count - 1;
  while (high - low > 1) {
    const Index middle = (low + high) / 2;
    (rows[2 * middle].value <= x ? low : high) = middle;
  }
  const Instruction *a = rows + 2 * low, *b = rows + 2 * high;
  return a[1].value + clamp((x - a->value) / (b->value - a->value), 0.0, 1.0) * (b[1].value - a[1].value);
}

/// `x` points to the operands.
SHOCKMIX_INLINE double result_of(const Instruction& instruction, const double* x, const double* variables) {
  switch (instruction.kind) {
    case Instruction::constant: return instruction.value;
    case Instruction::variable: return variables[int(instruction.value)];
    case Instruction::negate: return -x[0];
    case Instruction::sin: return std::sin(x[0]);
    case Instruction::cos: return std::cos(x[0]);
    case Instruction::tan: return std::tan(x[0]);
    case Instruction::asin: return std::asin(x[0]);
    case Instruction::acos: return std::acos(x[0]);
    case Instruction::atan: return std::atan(x[0]);
    case Instruction::sinh: return std::sinh(x[0]);
    case Instruction::cosh: return std::cosh(x[0]);
    case Instruction::tanh: return std::tanh(x[0]);
    case Instruction::asinh: return std::asinh(x[0]);
    case Instruction::acosh: return std::acosh(x[0]);
    case Instruction::atanh: return std::atanh(x[0]);
    case Instruction::log: return std::log(x[0]);
    case Instruction::log2: return std::log2(x[0]);
    case Instruction::log10: return std::log10(x[0]);
    case Instruction::exp: return std::exp(x[0]);
    case Instruction::sqrt: return std::sqrt(x[0]);
    case Instruction::abs: return std::fabs(x[0]);
    case Instruction::sign: return x[0] < 0 ? -1 : x[0] > 0 ? 1 : 0;
    case Instruction::rint: return std::floor(x[0] + 0.5);
    case Instruction::erf: return std::erf(x[0]);
    case Instruction::table: return look_up(&instruction + 1, Index(instruction.value), x[0]);
    case Instruction::add: return x[0] + x[1];
    case Instruction::subtract: return x[0] - x[1];
    case Instruction::multiply: return x[0] * x[1];
    case Instruction::divide: return x[0] / x[1];
    case Instruction::power: return std::pow(x[0], x[1]);
    case Instruction::atan2: return std::atan2(x[0], x[1]);
    case Instruction::min: return min(x[1], x[0]);
    case Instruction::max: return max(x[1], x[0]);
    case Instruction::less: return x[0] < x[1] ? 1 : 0;
    case Instruction::at_most: return x[0] <= x[1] ? 1 : 0;
    case Instruction::greater: return x[0] > x[1] ? 1 : 0;
    case Instruction::at_least: return x[0] >= x[1] ? 1 : 0;
    case Instruction::equal: return x[0] == x[1] ? 1 : 0;
    case Instruction::unequal: return x[0] != x[1] ? 1 : 0;
    case Instruction::both: return x[0] != 0 && x[1] != 0 ? 1 : 0;
    case Instruction::either: return x[0] != 0 || x[1] != 0 ? 1 : 0;
    case Instruction::choose: break;
  }
  return x[0] != 0 ? x[1] : x[2];
}

/// Returns the value of the program from `first` to `end`, or NaN if it is empty.
SHOCKMIX_NOINLINE inline double evaluate(const Instruction* first, const Instruction* end, const double* variables) {
  Vec<double, most_stacked> stack{not_a_number};
  for (int held = 0; first != end; ++first, ++held) {
    held -= first->operands();
    stack[held] = result_of(*first, &stack[held], variables);
    if (first->kind == Instruction::table) first += 2 * Index(first->value);
  }
  return stack[0];
}

}  // namespace shockmix
