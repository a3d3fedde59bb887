// These are the fixed words of a case file. In each table the default comes first.
#pragma once

#include <stdexcept>
#include <utility>

#include "solver/variant.hpp"
#include "support/text.hpp"

namespace shockmix {

template <class T> using WordTable = std::vector<std::pair<std::string, T>>;

inline const WordTable<Method> method_words = {
    {"split", Method::split}, {"unsplit", Method::unsplit}, {"runge-kutta", Method::runge_kutta}};
inline const WordTable<SlipFix> slip_fix_words = {
    {"none", SlipFix::none}, {"tangential", SlipFix::tangential}, {"total", SlipFix::total}};
inline const WordTable<Limiter> limiter_words = {{"mc", Limiter::mc},
                                                 {"minmod", Limiter::minmod},
                                                 {"superbee", Limiter::superbee},
                                                 {"van-leer", Limiter::van_leer},
                                                 {"first-order", Limiter::first_order}};
inline const WordTable<Geometry> geometry_words = {
    {"cartesian", Geometry::cartesian}, {"axisymmetric", Geometry::axisymmetric}, {"spherical", Geometry::spherical}};
inline const WordTable<Boundary> boundary_words = {{"outflow", Boundary::outflow}, {"wall", Boundary::wall},
                                                   {"no-slip", Boundary::wall},    {"periodic", Boundary::periodic},
                                                   {"inflow", Boundary::inflow},   {"open", Boundary::open}};

// These keys of the scheme also take `auto`, which is their default.
inline const WordTable<bool> relaxation_words = {{"none", false}, {"pressure", true}};
inline const WordTable<bool> sharpen_words = {{"none", false}, {"thinc", true}};
inline const WordTable<bool> wave_speed_words = {{"frozen", false}, {"wood", true}};
inline const WordTable<bool> splitting_words = {{"sequential", false}, {"second-order", true}};
inline const WordTable<bool> switch_words = {{"off", false}, {"on", true}};

inline const Words picture_formats = {"png", "pdf", "svg"};

using EosEntry = EosName<Eos>;
inline const EosNames<Eos> eos_catalogue = Eos::names();

template <class T> const std::string& word_for(const WordTable<T>& table, T value) {
  for (const auto& [word, meaning] : table) {
    if (meaning == value) return word;
  }
  throw std::logic_error("a value has no word");
}

template <class T> const T& meaning_of(const WordTable<T>& table, const std::string& wanted) {
  for (const auto& [word, meaning] : table) {
    if (word == wanted) return meaning;
  }
  throw std::logic_error("the word " + wanted + " has no meaning");
}

template <class T> Words words_of(const WordTable<T>& table) {
  Words words;
  for (const auto& entry : table) words.push_back(entry.first);
  return words;
}

/// Returns the solvers of all the variants.
Words solver_names();
/// Returns a line for each model and method, with the solvers that are built for them.
Words pairing_lines();

}  // namespace shockmix
