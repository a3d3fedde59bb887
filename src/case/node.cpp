#include "case/node.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "case/document.hpp"
#include "case/lenient_json.hpp"
#include "case/limits.hpp"
#include "support/error.hpp"

namespace shockmix {
namespace {

Json tidy_number(double x) { return x == std::floor(x) && std::abs(x) < 1e6 ? Json(Index(x)) : Json(x); }

}  // namespace

Json& Node::value() const {
  Json* at = &document_->root;
  for (const std::string& step : steps_) at = at->is_array() ? &at->at(std::stoul(step)) : &at->at(step);
  return *at;
}

Node Node::child(const std::string& step) const {
  Node node = *this;
  node.steps_.push_back(step);
  return node;
}

std::string Node::path() const { return fmt::format("{}", fmt::join(steps_, ".")); }

std::string Node::where() const {
  return steps_.empty() ? document_->file : fmt::format("{}: {}", document_->locate(path()), path());
}

void Node::fail(const std::string& cause) const { throw InputError(fmt::format("{}: {}", where(), cause)); }

void Node::must_be(const std::string& wanted) const {
  fail(fmt::format("must be {}, got {}", wanted, json_excerpt(value())));
}

bool Node::is_object() const { return value().is_object(); }
bool Node::is_list() const { return value().is_array(); }
bool Node::is_text() const { return value().is_string(); }
bool Node::has(const std::string& key) const { return value().contains(key); }

void Node::respell(const Words& allowed) const {
  Json clean = Json::object();
  Json& object = value();
  for (const auto& entry : object.items()) {
    const auto match = std::find_if(allowed.begin(), allowed.end(),
                                    [&](const std::string& key) { return same_key(key, entry.key()); });
    const std::string& key = match == allowed.end() ? entry.key() : *match;
    if (clean.contains(key))
      child(entry.key()).fail(fmt::format("repeats the key \"{}\" in another spelling; keep one of them", key));
    clean[key] = std::move(entry.value());
  }
  object = std::move(clean);
}

const Node& Node::keys(const Words& allowed) const {
  if (!is_object()) must_be(fmt::format("an object with keys among {}", listed(allowed, "and")));
  respell(allowed);
  for (const auto& entry : value().items()) {
    if (contains(allowed, entry.key())) continue;
    throw UnknownKey(fmt::format("{}: unknown key (its value is {}); {}", child(entry.key()).where(),
                                 json_excerpt(entry.value()), advice(entry.key(), allowed)));
  }
  return *this;
}

std::optional<Node> Node::peek(const std::string& key) const {
  if (!is_object()) return {};
  respell({key});
  return has(key) ? std::optional(child(key)) : std::nullopt;
}

Words Node::present(const Words& candidates) const {
  Words found;
  std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(found),
               [&](const std::string& key) { return has(key); });
  return found;
}

Node Node::operator[](const std::string& key) const {
  if (!has(key)) fail(fmt::format("the key \"{}\" is missing", key));
  return child(key);
}

Node Node::get(const std::string& key, double fallback) const {
  if (!has(key)) value()[key] = tidy_number(fallback);
  return child(key);
}

Node Node::get(const std::string& key, const std::string& fallback) const {
  if (!has(key)) value()[key] = fallback;
  return child(key);
}

Node Node::get_json(const std::string& key, const std::string& fallback) const {
  if (!has(key)) value()[key] = Json::parse(fallback);
  return child(key);
}

void Node::replace(const Json& full) const { value() = full; }

void Node::check_name(const std::string& name) const {
  if (name.empty() || name.size() > limits::name_bytes)
    fail(fmt::format("the name {} has {} bytes; a name has 1 to {}", json_excerpt(name), name.size(),
                     limits::name_bytes));
  // XML cannot carry any of these, even escaped.
  if (std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' ' || c == 127; }) ||
      name.find("\uFFFE") != std::string::npos || name.find("\uFFFF") != std::string::npos) {
    fail(fmt::format("the name {} holds a control character", json_excerpt(name)));
  }
}

std::string Node::name() const {
  std::string given = trimmed(text());
  check_name(given);
  return given;
}

std::vector<std::pair<std::string, Node>> Node::named() const {
  if (!is_object()) must_be("an object, with a name for each entry");
  Json clean = Json::object();
  for (const auto& entry : value().items()) {
    const std::string name = trimmed(entry.key());
    check_name(name);
    if (clean.contains(name)) child(entry.key()).fail("repeated name; keep one of them");
    clean[name] = entry.value();
  }
  value() = clean;
  std::vector<std::pair<std::string, Node>> entries;
  for (const auto& entry : clean.items()) entries.emplace_back(entry.key(), child(entry.key()));
  return entries;
}

std::vector<Node> Node::items(std::size_t least, std::size_t most) const {
  const std::string wanted =
      least == most ? fmt::format("a list of {}", least) : fmt::format("a list of {} to {} entries", least, most);
  if (!is_list()) must_be(wanted);
  const std::size_t size = value().size();
  if (size < least || size > most) must_be(fmt::format("{}, not {}", wanted, size));
  std::vector<Node> nodes;
  for (std::size_t k = 0; k < size; ++k) nodes.push_back(child(std::to_string(k)));
  return nodes;
}

std::string Node::table_path() const {
  return document_->tables.emplace_back(std::filesystem::path(document_->file).parent_path() / text());
}

Formula Node::formula(const Words& variables) const {
  Json& given = value();
  if (given.is_number()) return given.get<double>();
  if (!given.is_string()) must_be("a number or a formula in quotes");
  const std::string source = trimmed(given.get<std::string>());
  if (source.size() > limits::formula_length) {
    fail(fmt::format("the formula has {} bytes; the limit is {}", source.size(), limits::formula_length));
  }
  try {
    const auto literal = strict_number(source);
    Formula result = literal ? Formula(Json::parse(*literal).get<double>()) : Formula(source, *parameters_, variables);
    if (!result.is_constant()) return result;
    if (!std::isfinite(result())) must_be("a finite number");
    given = tidy_number(result());
    return result;
  } catch (const std::invalid_argument& error) {
    fail(fmt::format("{} is neither a number nor a formula: {}", json_excerpt(given), error.what()));
  } catch (const Json::exception&) {
    must_be("a finite number");
  }
}

double Node::number() const { return formula({})(); }

double Node::above(double bound) const {
  if (!(number() > bound)) must_be(fmt::format("greater than {}", bound));
  return number();
}

double Node::at_least(double bound) const {
  if (!(number() >= bound)) must_be(fmt::format("{} or more", bound));
  return number();
}

Index Node::integer(Index least, Index most) const {
  const double x = number(), nearest = std::round(x);  // A formula such as 0.3/0.1 misses by round-off.
  if (!(std::abs(x - nearest) <= 1e-12 * std::abs(x) && nearest >= double(least) && nearest <= double(most))) {
    must_be(fmt::format("a whole number from {} to {}", least, most));
  }
  value() = Index(nearest);
  return Index(nearest);
}

bool Node::flag() const {
  if (is_text() && contains({"true", "false"}, folded(text()))) value() = folded(text()) == "true";
  if (!value().is_boolean()) must_be("true or false");
  return value().get<bool>();
}

std::string Node::text() const {
  if (!is_text()) must_be("a text in quotes");
  return value().get<std::string>();
}

std::vector<Node> Node::components(int dim) const {
  if (!is_list() || value().size() != std::size_t(dim))
    must_be(fmt::format("a list of {}, as the grid is {}D", dim, dim));
  return items(dim, dim);
}

Point Node::point(int dim) const {
  Point x{};
  int axis = 0;
  for (const Node& component : components(dim)) x[axis++] = component.number();
  return x;
}

std::size_t Node::choice(const Words& words) const {
  if (!is_text()) must_be("one of " + listed(words));
  const std::string given = trimmed(text());
  auto match = std::find(words.begin(), words.end(), given);
  const auto alike = [&](const std::string& word) { return folded(word) == folded(given); };
  if (match == words.end() && std::count_if(words.begin(), words.end(), alike) == 1)
    match = std::find_if(words.begin(), words.end(), alike);
  if (match == words.end()) fail(fmt::format("unknown value {}; {}", json_excerpt(value()), advice(given, words)));
  value() = *match;
  return match - words.begin();
}

}  // namespace shockmix
