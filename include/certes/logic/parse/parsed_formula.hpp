// `parse_formula`, and the `TextFormula` that it gives.
#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "certes/logic/any_formula.hpp"

namespace certes {
namespace detail {

struct SignalUse {
  std::string name;
  std::size_t offset;  // of its first use
};

struct ParsedFormula {
  std::string source;
  AnyFormula formula;
  std::vector<SignalUse> signals;
  std::vector<std::string> warnings{};  ///< where another tool reads the text differently; each result repeats them

  /// Where each of its signals stands among the known ones.
  [[nodiscard]] std::vector<std::size_t> find_signals(const std::vector<std::string>& known) const;
};

}  // namespace detail

/// A formula over named signals, for a model that names them or for a `Recording`.
using TextFormula = detail::ParsedFormula;

/// Reads a formula such as "G[0,10] (speed > 30 -> F<=2 braking)". The text is UTF-8, of at most 100,000 bytes and
/// nested at most 100 deep. Throws `std::invalid_argument` with the column and what was expected there. It is a
/// template only so that programs that do not call it need not compile it.
template <std::same_as<TextFormula> Formula = TextFormula>
Formula parse_formula(std::string_view text);

}  // namespace certes
