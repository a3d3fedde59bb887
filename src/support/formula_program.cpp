#include "support/formula_program.hpp"

#include <map>

namespace shockmix {
namespace {

using Instructions = std::vector<Instruction>;

/// The signs before a value are functions too, but have no names.
std::string function_name(const mu::Parser& parser, const mu::SToken& token) {
  for (const auto& [name, callback] : parser.GetFunDef()) {
    if (callback.GetAddr() == reinterpret_cast<void*>(token.Fun.cb._pRawFun)) return name;
  }
  return token.Fun.cb.call_fun<1>(1.0) < 0 ? "-" : "+";
}

std::optional<Instructions> call_of(const mu::Parser& parser, const mu::SToken& token) {
  using I = Instruction;
  static const std::map<std::string, I::Kind> functions = {
      {"-", I::negate},    {"sin", I::sin},     {"cos", I::cos},     {"tan", I::tan},   {"asin", I::asin},
      {"acos", I::acos},   {"atan", I::atan},   {"sinh", I::sinh},   {"cosh", I::cosh}, {"tanh", I::tanh},
      {"asinh", I::asinh}, {"acosh", I::acosh}, {"atanh", I::atanh}, {"ln", I::log},    {"log", I::log},
      {"log2", I::log2},   {"log10", I::log10}, {"exp", I::exp},     {"sqrt", I::sqrt}, {"abs", I::abs},
      {"sign", I::sign},   {"rint", I::rint},   {"atan2", I::atan2}, {"min", I::min},   {"max", I::max},
      {"erf", I::erf},     {"sum", I::add},     {"avg", I::add}};
  const std::string name = function_name(parser, token);
  if (name == "+") return Instructions();
  if (functions.count(name) == 0) return {};
  // A function of any number of arguments has that number with a minus sign, and takes them two at a time.
  const int count = -token.Fun.argc;
  Instructions call(count > 0 ? count - 1 : 1, {functions.at(name)});
  if (name == "avg") call.insert(call.end(), {{I::constant, double(count)}, {I::divide}});
  return call;
}

std::optional<Instructions> translation_of(const mu::Parser& parser, const mu::SToken& token, const double* variables) {
  using I = Instruction;
  static const std::map<mu::ECmdCode, I::Kind> operators = {
      {mu::cmADD, I::add},     {mu::cmSUB, I::subtract}, {mu::cmMUL, I::multiply}, {mu::cmDIV, I::divide},
      {mu::cmPOW, I::power},   {mu::cmLT, I::less},      {mu::cmLE, I::at_most},   {mu::cmGT, I::greater},
      {mu::cmGE, I::at_least}, {mu::cmEQ, I::equal},     {mu::cmNEQ, I::unequal},  {mu::cmLAND, I::both},
      {mu::cmLOR, I::either},  {mu::cmENDIF, I::choose}};
  if (operators.count(token.Cmd) > 0) return Instructions{{operators.at(token.Cmd)}};
  // A formula has no effects, so a program works out both branches of a choice.
  if (token.Cmd == mu::cmIF || token.Cmd == mu::cmELSE) return Instructions();
  if (token.Cmd == mu::cmFUNC) return call_of(parser, token);
  if (token.Cmd == mu::cmVAL) return Instructions{{I::constant, token.Val.data2}};
  if (token.Cmd != mu::cmVAR && (token.Cmd < mu::cmVARPOW2 || token.Cmd > mu::cmVARMUL)) return {};

  const I x{I::variable, double(token.Val.ptr - variables)};
  if (token.Cmd == mu::cmVARMUL)
    return Instructions{x, {I::constant, token.Val.data}, {I::multiply}, {I::constant, token.Val.data2}, {I::add}};
  Instructions product = {x};
  for (int code = mu::cmVARPOW2; code <= token.Cmd; ++code) product.insert(product.end(), {x, {I::multiply}});
  return product;
}

}  // namespace

std::optional<Instructions> program_of(const mu::Parser& parser, const double* variables) {
  Instructions program;
  for (const mu::SToken* token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
    const std::optional<Instructions> part = translation_of(parser, *token, variables);
    if (!part) return {};
    program.insert(program.end(), part->begin(), part->end());
  }
  int held = 0;
  for (const Instruction& instruction : program) {
    held += 1 - instruction.operands();
    if (held > most_stacked) return {};
  }
  return program;
}

}  // namespace shockmix
