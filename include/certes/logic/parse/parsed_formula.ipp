// Runs the parser for `parse_formula`.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "certes/logic/parse/parsed_formula.hpp"
#include "certes/logic/parse/parser.hpp"

namespace certes {

CERTES_DEFINE std::vector<std::size_t> detail::ParsedFormula::find_signals(
    const std::vector<std::string>& known) const {
  std::vector<std::size_t> places;
  for (const SignalUse& use : signals) {
    const auto count = std::ranges::count(known, use.name);
    if (count > 1) refuse_formula(source, use.offset, "more than one signal is called '" + use.name + "'");
    if (count == 0) {
      std::string list;
      for (const std::string& name : known) list.append(list.empty() ? "" : ", ").append(name);
      refuse_formula(
          source, use.offset,
          "there is no signal '" + use.name + "'; " + (known.empty() ? "none is known" : "the signals are " + list));
    }
    places.push_back(static_cast<std::size_t>(std::ranges::find(known, use.name) - known.begin()));
  }
  return places;
}

template <std::same_as<TextFormula> Formula>
Formula parse_formula(std::string_view text) {
  detail::require_within("The length of a formula in bytes", text.size(), 0, 100'000);
  detail::Parser<decltype(Formula::formula)> parser(text);
  detail::AnyFormula formula = parser.parse();
  return {std::string(text), formula, parser.signals(), parser.warnings()};
}

}  // namespace certes
