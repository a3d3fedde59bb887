#pragma once

#include "case/case.hpp"

namespace shockmix {

struct Document;

/// A file or the name of a shipped case, with each PATH=VALUE of `settings` applied. Throws InputError.
Case load_case(const std::string& file_or_name, const Words& settings = {});
/// The same for a case's text. `file` names it in messages.
Case parse_case(const std::string& text, const std::string& file, const Words& settings = {});
Case read_case(Document document, const Words& settings = {});

}  // namespace shockmix
