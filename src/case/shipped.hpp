// These functions find case files, and the cases that come with the program.
#pragma once

#include <filesystem>

#include "support/text.hpp"

namespace shockmix {

/// Returns whether .json, in upper or lower case, ends a longer name.
bool has_json_extension(const std::string& name);

/// Finds share/shockmix/cases from the program's own place. In a build folder that is a link to the checkout's cases.
std::filesystem::path shipped_folder();
std::filesystem::path shipped_schema();

/// Returns the case files in a folder and below it, sorted.
Words case_files_in(const std::filesystem::path& folder);

/// Returns the shipped cases' paths within their folder, without .json.
Words shipped_cases();

/// Returns an existing file, which may be named without its .json, or else the shipped case with that path or name.
/// Throws InputError.
std::string find_case(const std::string& file_or_name);

/// Returns the file's name without .json, in a form that can name a folder.
std::string case_name(const std::string& file);

}  // namespace shockmix
