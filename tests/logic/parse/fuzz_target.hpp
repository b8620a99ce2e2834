#pragma once

#include <certes/logic/check.hpp>
#include <stdexcept>
#include <string_view>

namespace support {

/// Parses any bytes and, if they are a formula, evaluates it. The only acceptable failure is a refusal.
inline bool exercise_formula(std::string_view text) {
  try {
    const certes::TextFormula formula = certes::parse_formula(text);
    certes::Recording log{.times = {0, 0, 0.5, 2, 7}, .halted = true};
    for (const auto& use : formula.signals) log.signals[use.name] = {1, -2, 0, static_cast<double>(use.offset), 0.5};
    const certes::Check result = certes::check(formula, log);
    const auto contrary = result.robustness > 0 ? certes::Verdict::fails : certes::Verdict::holds;
    if (result.verdict == certes::Verdict::undecided || (result.robustness != 0 && result.verdict == contrary)) {
      throw std::logic_error("a halted trace has no verdict, or one against its robustness");
    }
    return true;
  } catch (const std::invalid_argument&) {
    return false;
  }
}

}  // namespace support
