// A document holds a case as JSON, before it is read into types.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>

#include "support/json.hpp"

namespace shockmix {

struct Document {
  std::string file;  ///< as the user named it
  Json root;
  std::map<std::string, int> lines;   ///< each key's line, by its folded dotted path; 0 if --set gave it
  std::vector<std::string> tables{};  ///< the files that reading it has copied into it

  /// These throw InputError. Only a file has a limit to its size: a resolved case may be longer than its file was.
  static std::string bytes_of(const std::string& path);
  static Document parse(const std::string& bytes, const std::string& file);
  static Document load(const std::string& path) { return parse(bytes_of(path), path); }

  /// Applies one PATH=VALUE, made of a dotted path and a JSON value or a bare word. null removes the key or list entry.
  void set(const std::string& assignment);

  /// Returns "file:line" for a dotted path, or as much of that as is known.
  std::string locate(const std::string& path) const;
};

/// Returns whether two spellings name the same key. The keys a and b keep their case: b and B are different constants.
bool same_key(const std::string& a, const std::string& b);

}  // namespace shockmix
