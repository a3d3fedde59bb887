// Case files as people really save them, and as they really mistype them.
#include <nlohmann/json.hpp>

#include "case/document.hpp"
#include "case/shipped.hpp"
#include "support/flow.hpp"
#include "support/json.hpp"

namespace shockmix {
namespace {

using testing::HasSubstr;

const std::string clean = R"({"materials": {"hélium": {"eos": "noble-abel", "gamma": 1.5, "b": 0.25}},
  "grid": {"lower": [-1], "upper": [1], "cells": [2000]},
  "initial": [{"material": "hélium", "density": 0.5, "pressure": 100000}], "time": {"end": 1, "max_steps": 3}})";

std::string changed(const std::string& from, const std::string& to) {
  std::string text = clean;
  return text.replace(text.find(from), from.size(), to);
}

std::string in_single_bytes(const std::string& padding_before, const std::string& padding_after) {
  std::string text;
  for (std::size_t at = 0; at < clean.size(); ++at) {
    const bool accent = clean.compare(at, 2, "é") == 0;
    text += padding_before + (accent ? '\xE9' : clean[at]) + padding_after;
    if (accent) ++at;
  }
  return text;
}

TEST(Spelling, OrdinaryVariantsReadAsTheCleanFile) {
  const std::string zero(1, '\0');
  const Words variants = {"\xEF\xBB\xBF" + clean,
                          "\xFF\xFE" + in_single_bytes("", zero),
                          in_single_bytes(zero, ""),
                          in_single_bytes("", ""),
                          changed("\n", "\r\n// a \" comment\r\n"),
                          changed("\n", "/* , */\r"),
                          changed("3}}", "3,},}"),
                          changed("[2000]", "[2e3,]"),
                          changed("2000", "2000.0"),
                          changed("0.5", ".5"),
                          changed("0.5", "\" 0.5 \""),
                          changed("100000", "1d5"),
                          changed("100000", "\"1.D+5\""),
                          changed("[1]", "[+1.]"),
                          changed("-1", "\u22121"),
                          changed("max_steps", " Max-Steps"),
                          changed("noble-abel", "Noble_Abel "),
                          changed("\"eos\"", "\"EOS\"")};
  for (const std::string& variant : variants) {
    EXPECT_EQ(nlohmann::json::parse(parse_case(variant, "test.json").resolved),
              nlohmann::json::parse(test_case(clean).resolved))
        << variant;
  }
}

TEST(Spelling, WhatHasTwoReadingsIsRefusedWithItsLine) {
  EXPECT_THAT(refusal(changed("0.5", "0,5")), HasSubstr("test.json:3: 0,5 may hold a decimal comma"));
  EXPECT_THAT(refusal(changed("[1]", "[1,05]")), HasSubstr("test.json:2: 1,05 may hold a decimal comma"));
  EXPECT_THAT(refusal(changed("[1]", "[1,5]")), HasSubstr("test.json:2: grid.upper"));
  EXPECT_THAT(refusal(changed("0.5", "\"0,5\"")), HasSubstr("write decimals with a point"));
  EXPECT_THAT(refusal(changed("\"b\"", "\"B\"")), HasSubstr("materials.hélium.B: unknown key"));
  EXPECT_THAT(refusal(changed("\"end\": 1", "\"end\": 1, \"END\": 2")), HasSubstr("repeats the key"));
  EXPECT_THAT(refusal("{\"time\": " + std::string(100, '[')), HasSubstr("nested 101 deep; the limit is 32"));
}

/// Calls f for each fixed key of a case, with the pointer to its object.
void for_each_fixed_key(const Json& value, const Json::json_pointer& at,
                        const std::function<void(const Json::json_pointer&, const std::string&)>& f) {
  if (!value.is_structured() || (!at.empty() && at.back() == "set")) return;
  const bool names = !at.empty() && contains({"parameters", "materials", "probes", "fronts", "regions", "events",
                                              "obstacles", "sources", "integrals", "profiles", "derived"},
                                             at.back());
  for (const auto& entry : value.items()) {
    if (value.is_object() && !names) f(at, entry.key());
    for_each_fixed_key(entry.value(), at / entry.key(), f);
  }
}

TEST(Spelling, EveryKeyOfEveryShippedCaseIsRefusedIfMistypedRepeatedOrOfAnotherKind) {
  int tried = 0;
  for (const std::string& name : shipped_cases()) {
    Json whole = Json::parse(test_case(name).resolved);
    while (whole["expect"].size() > 2) whole["expect"].erase(2);
    Json edited = whole;
    for_each_fixed_key(whole, Json::json_pointer(), [&](const Json::json_pointer& at, const std::string& key) {
      SCOPED_TRACE(name + ' ' + at.to_string() + ' ' + key);
      Json& object = edited[at];
      object["twin"] = whole[at][key];
      std::string twice = json_text(edited);
      EXPECT_THAT(refusal(twice.replace(twice.find("\"twin\"") + 1, 4, key)), HasSubstr(key + ": repeated key"));
      object.erase("twin");
      object[key] = object[key].is_array() ? Json(1) : Json::array({Json::array()});
      EXPECT_THROW(read_case({name, edited, {}}), InputError);
      object.erase(key);
      object[key + 'q'] = whole[at][key];
      EXPECT_THROW(read_case({name, edited, {}}), InputError);
      object = whole[at];
      ++tried;
    });
  }
  EXPECT_GT(tried, 1000);
}

}  // namespace
}  // namespace shockmix
