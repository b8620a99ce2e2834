// Warnings about formula texts that mean one thing here and another in a tool from which they may have come.
#pragma once

#include <cstddef>
#include <string>

#include "certes/logic/parse/token_stream.hpp"

namespace certes::detail {

/// Offsets in the text of an until that has no parentheses of its own.
struct BareUntil {
  std::size_t start = 0;
  std::size_t sign = 0;
  std::size_t goal = 0;
  std::size_t end = 0;
};

/// For an until that shares the text from `start` to `end` with an and, an or or an implication.
inline std::string until_warning(const TokenStream& tokens, std::size_t start, const BareUntil& until,
                                 std::size_t end) {
  const auto part = [&](std::size_t from, std::size_t to, bool enclosed) {
    return enclosed ? "(" + tokens.between(from, to) + ")" : tokens.between(from, to);
  };
  const bool before = start < until.start;
  const bool after = until.end < end;
  return "The formula is read as " + (before ? part(start, until.start, false) + " " : "") +
         part(until.start, until.end, true) + (after ? " " + part(until.end, end, false) : "") +
         ", but PRISM reads it as " + part(start, until.sign, before) + " " + part(until.sign, until.goal, false) +
         " " + part(until.goal, end, after) + ". Add parentheses to say which is meant.";
}

inline constexpr const char* leads_to_warning =
    "In the formula, a --> b is read as UPPAAL's \"leads to\", G (a -> F b). Write that to say so, or write a -> b for "
    "a plain implication.";

inline constexpr const char* long_arrow_warning =
    "In the formula, a --> b is read as a plain implication, since it is not the whole formula or has a temporal "
    "operand. Write a -> b to say so, or write G (a -> F b) for UPPAAL's \"leads to\".";

}  // namespace certes::detail
