// The arithmetic of a parsed formula, as a small stack program over the values of its signals.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "certes/logic/truth.hpp"

namespace certes::detail {

/// The values of a parsed formula's signals at one state, in the order in which it first names them.
using SignalValues = std::span<const double>;

struct Instruction {
  enum Code : std::uint8_t { constant, signal, negate, absolute, add, subtract, multiply, divide, least, greatest };

  Code code = constant;
  double number = 0;
  std::size_t slot = 0;
};

/// Arithmetic in postfix order.
using Expression = std::vector<Instruction>;

/// An atom of a parsed formula. Its program leaves the two sides on the stack.
struct CompareExpressions {
  Expression program;
  Relation relation = Relation::equal;
  std::vector<double> stack = std::vector<double>(program.size());

  Comparison operator()(SignalValues values) {
    std::size_t size = 0;
    for (const Instruction& step : program) {
      if (step.code <= Instruction::signal) {
        stack[size++] = step.code == Instruction::constant ? step.number : values[step.slot];
      } else if (step.code <= Instruction::absolute) {
        stack[size - 1] = step.code == Instruction::negate ? -stack[size - 1] : std::abs(stack[size - 1]);
      } else {
        --size;
        stack[size - 1] = combine(step.code, stack[size - 1], stack[size]);
      }
    }
    return {stack[0], relation, stack[1]};
  }

  static double combine(Instruction::Code code, double a, double b) {
    switch (code) {
      case Instruction::subtract: return a - b;
      case Instruction::multiply: return a * b;
      case Instruction::divide: return a / b;
      case Instruction::least: return std::isnan(b) ? b : std::min(a, b);  // NaN must reach the comparison
      case Instruction::greatest: return std::isnan(b) ? b : std::max(a, b);
      default: return a + b;
    }
  }
};

}  // namespace certes::detail
