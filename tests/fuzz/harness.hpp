// What the fuzz targets share. A finding is a crash, a hang, a sanitizer's report or any exception but InputError.
#pragma once

#include <cstdint>

#include "case/case.hpp"

namespace shockmix {

/// Reads a case as `check` does, and paints a few cells. A case that is accepted must resolve to itself.
void check_fuzzed_case(const std::string& text, const Words& settings);

/// Whether the text might name a file outside the working folder, which a fuzzer has no business opening.
bool names_another_folder(const std::string& text, const Words& settings = {});

Words lines_of(const std::string& text);

}  // namespace shockmix
