#pragma once

#include <optional>

#include "case/words.hpp"
#include "support/formula.hpp"
#include "support/json.hpp"

namespace shockmix {

struct Document;

/// A node is a value in a case, and knows its path. Reading it checks it, and throws an InputError that names the file,
/// line, key, value and what is allowed. Reading also writes the clean value back, so the document ends up resolved.
class Node {
 public:
  Node(Document& document, const Parameters& parameters) : document_(&document), parameters_(&parameters) {}

  /// Returns "file:line: path".
  std::string where() const;
  [[noreturn]] void fail(const std::string& cause) const;
  /// Fails with "must be <wanted>, got <value>".
  [[noreturn]] void must_be(const std::string& wanted) const;

  bool is_object() const;
  bool is_list() const;
  bool is_text() const;
  /// Returns whether the value is the word "none", which some keys take in place of a number.
  bool is_none() const { return is_text() && folded(text()) == "none"; }
  const Json& json() const { return value(); }
  bool is_parameter(const std::string& name) const { return parameters_->count(name) > 0; }

  /// Requires an object with no other keys, and respells those that differ in case, spaces or _ for -.
  const Node& keys(const Words& allowed) const;
  /// Respells one key ahead of keys(), for an object in which it decides what the others may be.
  std::optional<Node> peek(const std::string& key) const;
  bool has(const std::string& key) const;
  /// Returns the candidates that are keys of the object.
  Words present(const Words& candidates) const;
  /// Requires the key.
  Node operator[](const std::string& key) const;
  /// Returns the key's value, after setting it to `fallback` if it was not given.
  Node get(const std::string& key, double fallback) const;
  Node get(const std::string& key, const std::string& fallback) const;
  Node get_json(const std::string& key, const std::string& fallback) const;
  Node section(const std::string& key) const { return get_json(key, "{}"); }
  /// Replaces a short form by the full value that it stands for.
  void replace(const Json& full) const;

  /// Reads an object whose keys are the user's own names.
  std::vector<std::pair<std::string, Node>> named() const;
  std::vector<Node> items(std::size_t least, std::size_t most) const;

  double number() const;
  double above(double bound) const;
  double at_least(double bound) const;
  Index integer(Index least, Index most) const;
  bool flag() const;
  std::string text() const;
  /// Reads a text that may stand in the names of files, datasets and columns.
  std::string name() const;
  /// Reads the name of a table's file, which counts from the case's own folder, and notes it among the case's inputs.
  std::string table_path() const;
  /// Reads a number, or a formula in the parameters and these variables.
  Formula formula(const Words& variables) const;
  /// Reads a list with an entry for each of the grid's axes.
  std::vector<Node> components(int dim) const;
  Point point(int dim) const;

  /// Returns the value's position among the words. An exact match comes first, as users' names may differ only in case.
  std::size_t choice(const Words& words) const;
  template <class T> T word(const WordTable<T>& table) const { return table[choice(words_of(table))].second; }
  template <class T> T word(const std::string& key, const WordTable<T>& table) const {
    return get(key, table[0].first).word(table);
  }

 private:
  Json& value() const;
  Node child(const std::string& step) const;
  void respell(const Words& allowed) const;
  void check_name(const std::string& name) const;
  std::string path() const;

  Document* document_;
  const Parameters* parameters_;
  Words steps_;  // A pointer would not do, since writing a default moves an object's other values.
};

}  // namespace shockmix
