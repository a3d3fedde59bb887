#include "support/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "support/formula_program.hpp"
#include "support/random.hpp"

namespace shockmix {
namespace {

/// A name may hold ASCII letters, digits, the underscore and any byte beyond ASCII.
const std::string& name_characters() {
  static const std::string characters = [] {
    std::string all = "0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    for (int byte = 128; byte < 256; ++byte) all += char(byte);
    return all;
  }();
  return characters;
}

void refuse_assignment(const std::string& text) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
    const bool ends_comparison = at > 0 && std::string_view("<>=!").find(text[at - 1]) != std::string_view::npos;
    if (!ends_comparison && text.compare(at, 2, "==") != 0)
      throw std::invalid_argument("a lone = has no meaning; compare with ==");
  }
}

double noise_at(const double* arguments, int count) {
  if (count < 2 || count > 4) throw mu::ParserError("noise takes a seed, and one to three coordinates");
  Point x{};
  std::copy(arguments + 1, arguments + count, x.at);
  return noise(arguments[0], x, count - 1);
}

}  // namespace

struct Formula::Compiled {
  mu::Parser parser;
  std::vector<double> values;
  std::set<std::ptrdiff_t> used;
};

Formula::Formula(const std::string& text, const Parameters& parameters, const Words& variables)
    : compiled_(std::make_shared<Compiled>()) {
  refuse_assignment(text);
  mu::Parser& parser = compiled_->parser;
  compiled_->values.resize(variables.size());
  try {
    parser.DefineNameChars(name_characters().c_str());
    parser.ClearConst();
    parser.DefineConst("pi", pi);
    for (const std::string& name : tokens(text)) {
      if (parameters.count(name) > 0) parser.DefineConst(name, parameters.at(name));
      else if (name == "noise") parser.DefineFun(name, noise_at);
      else if (name == "erf")
        parser.DefineFun(
            name, +[](double x) { return std::erf(x); });  // A parameter may have that name.
    }
    for (std::size_t k = 0; k < variables.size(); ++k) parser.DefineVar(variables[k], &compiled_->values[k]);
    parser.SetExpr(text);
    constant_ = parser.Eval();
    if (parser.GetNumResults() != 1)
      throw std::invalid_argument("a comma cannot stand here; write decimals with a point");
    for (const auto& variable : parser.GetUsedVar()) compiled_->used.insert(variable.second - compiled_->values.data());
    if (compiled_->used.empty()) compiled_.reset();
  } catch (const mu::Parser::exception_type& error) {
    if (error.GetCode() != mu::ecUNASSIGNABLE_TOKEN) throw std::invalid_argument(error.GetMsg());
    Words known = variables;
    for (const auto& parameter : parameters) known.push_back(parameter.first);
    // Such a name only keeps the place of a variable that no formula can spell.
    known.erase(std::remove_if(known.begin(), known.end(), [](const std::string& name) { return name[0] == '_'; }),
                known.end());
    known.emplace_back("pi");
    const std::string token = trimmed(error.GetToken());
    throw std::invalid_argument(fmt::format("\"{}\" is not known here; {}", token, advice(token, known)));
  }
}

Formula Formula::table(int variable, const std::vector<double>& arguments, const std::vector<double>& values) {
  std::vector<Instruction> program = {{Instruction::variable, double(variable)},
                                      {Instruction::table, double(values.size())}};
  for (std::size_t k = 0; k < values.size(); ++k)
    program.insert(program.end(), {{Instruction::constant, arguments[k]}, {Instruction::constant, values[k]}});
  Formula result;
  result.table_ = std::make_shared<const std::vector<Instruction>>(std::move(program));
  return result;
}

bool Formula::uses(int variable) const {
  return table_ ? table_->front().value == variable : compiled_ && compiled_->used.count(variable) > 0;
}

bool Formula::is_free_name(const std::string& name) {
  static const mu::Parser standard;
  const bool well_formed = !name.empty() && name.size() <= 64 && !(name[0] >= '0' && name[0] <= '9') &&
                           name.find_first_not_of(name_characters()) == std::string::npos;
  return well_formed && !contains({"pi", "x", "y", "z"}, name) && standard.GetFunDef().count(name) == 0;
}

Words Formula::tokens(const std::string& text) {
  Words found;
  for (std::size_t start = 0, end = 0; (start = text.find_first_of(name_characters(), end)) != std::string::npos;) {
    end = text.find_first_not_of(name_characters(), start);
    found.push_back(text.substr(start, end - start));
  }
  return found;
}

std::string Formula::library() {
  const std::string version = mu::Parser().GetVersion(mu::pviBRIEF);
  return "muparser " + version.substr(0, version.find(' '));
}

std::optional<std::vector<Instruction>> Formula::program() const {
  if (table_) return *table_;
  if (!compiled_) return {{{Instruction::constant, constant_}}};
  compiled_->parser.Eval();  // Asking for the variables in use has dropped the parser's byte code.
  return program_of(compiled_->parser, compiled_->values.data());
}

double Formula::operator()(const double* values) const {
  if (table_) return evaluate(table_->data(), table_->data() + table_->size(), values);
  if (!compiled_) return constant_;
  std::copy_n(values, compiled_->values.size(), compiled_->values.begin());
  return compiled_->parser.Eval();
}

}  // namespace shockmix
