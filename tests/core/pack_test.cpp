// A pack must do in each lane what math.hpp does to a number. This file is compiled with the kernels' flags.
#include "shockmix/core/pack.hpp"

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <vector>

namespace shockmix {
namespace {

template <class Real> class Packs : public testing::Test {
 protected:
  using Tested = Pack<Real>;
  using Range = std::numeric_limits<Real>;
  using Numbers = std::vector<Real>;
  static constexpr int width = width_of<Tested>;

  /// The arguments are every triple of some special numbers, and then random ones. Half of those nearly cancel in
  /// a b + c, where a second rounding shows.
  Packs() {
    const Real nan = Range::quiet_NaN(), inf = Range::infinity();
    const Numbers special{0, -Real(0), 1, -1, Real(0.1), Range::min(), Range::max(), inf, -inf, nan};
    for (const Real a : special) {
      for (const Real b : special) {
        for (const Real c : special) add(a, b, c);
      }
    }
    while (a_.size() < 2048) {
      const Real a = any_number(), b = any_number();
      add(a, b, a_.size() % 2 == 0 ? any_number() : -a * b);
    }
  }

  Real between(double low, double high) { return Real(std::uniform_real_distribution<double>(low, high)(random_)); }
  Real any_number() { return between(-1, 1) * std::exp(between(-20, 20)); }

  /// A NaN matches only a NaN, and a zero only the zero of its sign.
  static bool same(Real x, Real y) {
    return std::isnan(y) ? std::isnan(x) : x == y && std::signbit(x) == std::signbit(y);
  }

  /// Calls f(a, b, c) with packs and with their lanes, and expects the same results.
  template <class F> void expect_as_scalars(const char* name, const F& f) const {
    for (std::size_t i = 0; i < a_.size(); i += width) {
      const Tested found = f(Memory<Tested>::load(&a_[i]), Memory<Tested>::load(&b_[i]), Memory<Tested>::load(&c_[i]));
      for (int lane = 0; lane < width; ++lane) {
        const Real a = a_[i + lane], b = b_[i + lane], c = c_[i + lane], result = Memory<Tested>::lane(found, lane);
        ASSERT_PRED2(same, result, f(a, b, c)) << name << " of " << a << ", " << b << ", " << c;
      }
    }
  }

  /// The same for a function that returns a truth value.
  template <class F> void expect_truths_as_scalars(const char* name, const F& f) const {
    expect_as_scalars(name, [&](auto a, auto b, auto c) { return select(f(a, b, c), decltype(a)(1), decltype(a)(0)); });
  }

  /// Compares f of packs with f in long double. glibc's vector functions promise 4 units in the last place.
  template <class F> static void expect_accurate(Numbers arguments, const F& f) {
    arguments.resize(round_up(int(arguments.size()), width), 1);
    for (std::size_t i = 0; i < arguments.size(); i += width) {
      const Tested found = f(Memory<Tested>::load(&arguments[i]));
      for (int lane = 0; lane < width; ++lane) {
        const Real x = arguments[i + lane], result = Memory<Tested>::lane(found, lane);
        const Real exact = Real(f(static_cast<long double>(x)));
        if (std::isnormal(exact)) {
          ASSERT_LE(std::abs(result - exact), std::ldexp(4 * Range::epsilon(), std::ilogb(exact))) << "at " << x;
        } else {
          ASSERT_PRED2(same, result, exact) << "at " << x;
        }
      }
    }
  }

  /// The numbers pass through volatile memory, so that the product is taken here and at run time.
  static Real product(Real a, Real b) {
    const volatile Real left = a, right = b;
    const volatile Real result = Memory<Tested>::lane(Tested(left) * Tested(right), width - 1);
    return result;
  }

 private:
  void add(Real a, Real b, Real c) {
    a_.push_back(a);
    b_.push_back(b);
    c_.push_back(c);
  }

  std::mt19937 random_{2006};
  Numbers a_, b_, c_;
};

using Precisions = testing::Types<double, float>;
TYPED_TEST_SUITE(Packs, Precisions);

TYPED_TEST(Packs, TheComparisonTellsNanAndSignedZerosApart) {
  const auto nan = TypeParam(not_a_number);
  EXPECT_FALSE(this->same(nan, 1) || this->same(1, nan) || this->same(0, -TypeParam(0)));
  EXPECT_TRUE(this->same(nan, nan) && this->same(1, 1));
}

TYPED_TEST(Packs, ArithmeticGivesTheBitsOfScalars) {
  this->expect_as_scalars("+", [](auto a, auto b, auto) { return a + b; });
  this->expect_as_scalars("-", [](auto a, auto b, auto) { return a - b; });
  this->expect_as_scalars("*", [](auto a, auto b, auto) { return a * b; });
  this->expect_as_scalars("/", [](auto a, auto b, auto) { return a / b; });
  this->expect_as_scalars("+=, *=, -=", [](auto a, auto b, auto c) { return ((a += b) *= c) -= b; });
  this->expect_as_scalars("negation", [](auto a, auto, auto) { return -a; });
  this->expect_as_scalars("abs", [](auto a, auto, auto) { return abs(a); });
  this->expect_as_scalars("sqrt", [](auto a, auto, auto) { return sqrt(a); });
  this->expect_as_scalars("fma", [](auto a, auto b, auto c) { return fma(a, b, c); });
}

TYPED_TEST(Packs, MinAndMaxReturnTheirSecondArgumentIfEitherIsNan) {
  this->expect_as_scalars("min", [](auto a, auto b, auto) { return min(a, b); });
  this->expect_as_scalars("max", [](auto a, auto b, auto) { return max(a, b); });
  const Pack<TypeParam> nan(not_a_number), one(1);
  EXPECT_TRUE(all(min(nan, one) == one && max(nan, one) == one));
  EXPECT_TRUE(std::isnan(min(one, nan).lanes[0]) && std::isnan(max(one, nan).lanes[0]));
}

TYPED_TEST(Packs, MasksHoldTheTruthOfEachLane) {
  this->expect_truths_as_scalars("<", [](auto a, auto b, auto) { return a < b; });
  this->expect_truths_as_scalars("<=", [](auto a, auto b, auto) { return a <= b; });
  this->expect_truths_as_scalars(">", [](auto a, auto b, auto) { return a > b; });
  this->expect_truths_as_scalars(">=", [](auto a, auto b, auto) { return a >= b; });
  this->expect_truths_as_scalars("==", [](auto a, auto b, auto) { return a == b; });
  this->expect_truths_as_scalars("!", [](auto a, auto b, auto) { return !(a < b); });
  this->expect_truths_as_scalars("&&", [](auto a, auto b, auto c) { return a < b && b < c; });
  this->expect_truths_as_scalars("||", [](auto a, auto b, auto c) { return a < b || b < c; });
  this->expect_truths_as_scalars("is_positive", [](auto a, auto, auto) { return is_positive(a); });
  this->expect_as_scalars("select", [](auto a, auto b, auto c) { return select(a < b, b, c); });
}

TYPED_TEST(Packs, AnyAllAndCountSeeEveryLane) {
  using V = Pack<TypeParam>;
  const V lane = Memory<V>::count_from(0);
  for (int n = 0; n <= width_of<V>; ++n) {
    SCOPED_TRACE(n);
    EXPECT_EQ(count_of(lane < V(n)), n);
    EXPECT_EQ(all(lane < V(n)), n == width_of<V>);
    EXPECT_EQ(any(lane == V(n)), n < width_of<V>);
    EXPECT_EQ(all(!(lane == V(n))), n == width_of<V>);
  }
}

TYPED_TEST(Packs, ANumberFillsEveryLane) {
  using V = Pack<TypeParam>;
  for (int lane = 0; lane < width_of<V>; ++lane) {
    for (const double x : {0.1, 0.0, -0.0, -infinity, not_a_number})
      EXPECT_PRED2(this->same, Memory<V>::lane(V(x), lane), TypeParam(x));
    EXPECT_EQ(Memory<V>::lane(Memory<V>::count_from(-2.5), lane), lane - 2.5);
  }
}

TYPED_TEST(Packs, LoadAndStoreTakeAnyAddressAndTouchNothingElse) {
  using V = Pack<TypeParam>;
  constexpr int n = width_of<V>;
  std::array<TypeParam, 2 * n + 1> from;
  for (auto& x : from) x = this->any_number();
  for (int first = 0; first <= n; ++first) {
    std::array<TypeParam, 2 * n + 1> to{};
    Memory<V>::store(&to[first], Memory<V>::load(&from[first]));
    for (int i = 0; i <= 2 * n; ++i) EXPECT_EQ(to[i], i >= first && i < first + n ? from[i] : 0);
  }
}

TYPED_TEST(Packs, AccumulateAddsInDoublePrecision) {
  using V = Pack<TypeParam>;
  constexpr int n = width_of<Pack<double>>;
  std::array<TypeParam, width_of<V>> terms;
  std::array<double, n + 1> sums, expected;
  for (auto& x : terms) x = this->any_number();
  for (int i = 0; i <= n; ++i) sums[i] = expected[i] = 1.0 / (3 + i);
  for (int i = 0; i < n; ++i) expected[i] += double(terms[i]) + (is_single<V> ? double(terms[width_of<V> - n + i]) : 0);
  Memory<V>::accumulate(sums.data(), Memory<V>::load(terms.data()));
  EXPECT_EQ(sums, expected);
}

TYPED_TEST(Packs, ExpAndLogAreAccurate) {
  using Limits = std::numeric_limits<TypeParam>;
  const TypeParam inf = Limits::infinity(), nan = Limits::quiet_NaN();
  std::vector<TypeParam> exponents{0, 1, -1e4, 1e4, -inf, inf, nan};
  std::vector<TypeParam> powers{1, 0, -1, Limits::min(), Limits::max(), -inf, inf, nan};
  const double reach = -0.99 * std::log(Limits::min());
  for (int i = 0; i < 1000; ++i) {
    exponents.push_back(i % 2 == 0 ? this->between(-reach, reach) : this->between(-1, 1));
    powers.push_back(std::exp(exponents.back()));
  }
  this->expect_accurate(exponents, [](auto x) { return exp(x); });
  this->expect_accurate(powers, [](auto x) { return log(x); });
}

TYPED_TEST(Packs, SubnormalNumbersAreZeroOnlyWhileFlushToZeroLives) {
#ifndef SHOCKMIX_XSIMD
  GTEST_SKIP() << "this CPU keeps its subnormal numbers";
#endif
  const TypeParam least = std::numeric_limits<TypeParam>::min(), subnormal = least / 4;
  TypeParam as_result = 1, as_argument = 1, after_inner_scope = 1, normal = 0;
  {
    const simd::FlushToZero outer;
    as_result = this->product(least, 0.25);
    as_argument = this->product(subnormal, 8);
    { const simd::FlushToZero inner; }
    after_inner_scope = this->product(least, 0.25);
    normal = this->product(least, 2);
  }
  EXPECT_EQ(as_result, 0);
  EXPECT_EQ(as_argument, 0);
  EXPECT_EQ(after_inner_scope, 0);
  EXPECT_EQ(normal, 2 * least);
  EXPECT_GT(this->product(least, 0.25), 0);
  EXPECT_EQ(this->product(subnormal, 8), 2 * least);
}

}  // namespace
}  // namespace shockmix
