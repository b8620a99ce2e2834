// Formulas on a finished run, against a slow evaluator with three values.
#include "support/catch.hpp"
#include "support/naive_logic.hpp"

namespace finished_test {

using certes::Verdict;
using support::Tree;
constexpr double all = support::NaiveLogic::all;

/// The least value that a formula could have, with a `side` of -1, or the greatest, with 1.
struct Bound {
  support::NaiveLogic naive;

  [[nodiscard]] double at(const Tree& tree, std::size_t i, double side) const {
    const auto operand = [&](std::size_t which, double sign) {
      return sign * at(tree.operands[which], i, sign * side);
    };
    switch (tree.kind) {
      case 'a': return naive.at(tree, i);
      case '!': return operand(0, -1);
      case '&': return std::min(operand(0, 1), operand(1, 1));
      case '|': return std::max(operand(0, 1), operand(1, 1));
      case '>': return std::max(operand(0, -1), operand(1, 1));
      case 'X': return i + 1 < naive.log.times.size() ? at(tree.operands[0], i + 1, side) : side * all;
      case 'G': return -until(tree, i, -side, -1);
      default: return until(tree, i, side, 1);
    }
  }

  [[nodiscard]] double until(const Tree& tree, std::size_t i, double side, double sign) const {
    const std::vector<double>& times = naive.log.times;
    const double length = times.back() - times[i];
    if (tree.to == all && tree.from > length) return side * all;
    double result = -all;
    double held = all;
    for (std::size_t j = i; j < times.size() && times[j] - times[i] <= tree.to; ++j) {
      const double held_here = std::min(held, tree.kind == 'U' ? at(tree.operands[0], j, side) : all);
      const bool early = times[j] - times[i] < tree.from;
      if (!early || times[std::min(j + 1, times.size() - 1)] - times[i] > tree.from)
        result = std::max(result, std::min(early ? held_here : held, sign * at(tree.operands.back(), j, sign * side)));
      held = held_here;
    }
    return tree.to < all && tree.to > length && side > 0 ? std::max(result, held) : result;
  }
};

TEST_CASE("logic: a finished run is decided when its unknown future cannot matter") {
  certes::Rng rng(1);
  std::array<int, 3> verdicts{};
  for (int i = 0; i < 1500; ++i) {
    const Tree tree = support::random_tree(rng, 1 + i % 3);
    certes::Recording log = support::random_recording(rng, 9);
    log.halted = false;
    log.finished = true;
    CAPTURE(support::text_of(tree), log.times, log.signals["x"], log.signals["y"]);
    const certes::Check found = certes::check(certes::parse_formula(support::text_of(tree)), log);
    const double side = found.verdict == Verdict::holds ? -1 : 1;
    CHECK((found.verdict == Verdict::holds) == (Bound{{log, true}}.at(tree, 0, -1) > 0));
    CHECK((found.verdict == Verdict::fails) == (Bound{{log, true}}.at(tree, 0, 1) < 0));
    CHECK((found.verdict == Verdict::undecided || found.robustness == Bound{{log, false}}.at(tree, 0, side)));
    ++verdicts.at(static_cast<std::size_t>(found.verdict));
  }
  CHECK(std::ranges::min(verdicts) > 150);
}

TEST_CASE("logic: a window may end at the last sample of a finished run and not after it") {
  for (const double start : {0.0, -5.0, 1.7e9}) {
    certes::Recording log{.finished = true};
    for (double time = start; log.times.size() <= 100; time += 0.1) log.times.push_back(time);
    if (start > 0) log.times.back() = start + 10;
    log.signals["gap"].assign(101, 2);
    const auto check = [&](const char* text) { return certes::check(certes::parse_formula(text), log); };
    CHECK((check("G[0,10] gap > 0").robustness == 2 && check("G gap > 0").verdict == Verdict::holds));
    CHECK((check("F gap > 3").verdict == Verdict::fails && check("G[0,11] gap > 3").verdict == Verdict::fails));
    CHECK(check("G (gap > 3 -> F[0,1] gap < 0)").verdict == Verdict::holds);
    REQUIRE(check("G[0,10.001] gap > 0").verdict == Verdict::undecided);
    CHECK_CONTAINS(certes::detail::describe(check("G[0,10.001] gap > 0")),
                   "a window of the formula reaches past its end");
    log.finished = false;
    CHECK(check("G gap > 0").verdict == Verdict::undecided);
  }
}

}  // namespace finished_test
