#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "shockmix/core/program.hpp"
#include "support/text.hpp"

namespace shockmix {

using Parameters = std::map<std::string, double>;

/// A formula is an expression in constants and named variables. Copies share one parser, so use them from one thread.
class Formula {
 public:
  Formula(double constant = 0) : constant_(constant) {}
  /// Throws std::invalid_argument with the reason.
  Formula(const std::string& text, const Parameters& parameters, const Words& variables);

  /// Returns the formula that interpolates linearly in one variable, between rising arguments, and holds its end values
  /// beyond them.
  static Formula table(int variable, const std::vector<double>& arguments, const std::vector<double>& values);

  /// Returns whether a parameter or variable may have this name.
  static bool is_free_name(const std::string& name);

  /// Returns the names and numbers of which a formula's text is made.
  static Words tokens(const std::string& text);

  /// Returns a text such as "muparser 2.3.3".
  static std::string library();

  bool is_constant() const { return !compiled_ && !table_; }
  /// Says whether it names one of the constructor's variables.
  bool uses(int variable) const;
  /// `values` has an entry for each of the constructor's variables.
  double operator()(const double* values) const;
  double operator()(const Point& x = {}) const { return (*this)(x.at); }

  /// Returns the formula as a program, or nothing if it is nested too deeply or has a function that programs lack.
  std::optional<std::vector<Instruction>> program() const;

 private:
  struct Compiled;
  double constant_ = 0;
  std::shared_ptr<Compiled> compiled_;
  std::shared_ptr<const std::vector<Instruction>> table_;
};

}  // namespace shockmix
