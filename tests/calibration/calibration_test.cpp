#include <numeric>

#include "calibration/questions.hpp"
#include "support/catch.hpp"
#include "support/tolerance.hpp"

namespace calibration {

TEST_CASE("calibration: on awkward problems every question is right at its stated rate, or warns") {
#ifdef CERTES_SANITIZED
  constexpr std::uint64_t seeds = 1;  // enough to take every path; the plain build judges the rates
#else
  constexpr std::uint64_t seeds = 6;
#endif
  const std::vector<Problem> all = problems();
  for (const Question& question : questions()) {
    double wrong = 0;
    for (const Problem& problem : all) {
      CAPTURE(question.name, problem.name);
      // Each problem has seeds of its own, so that the count over all of them is binomial.
      const std::uint64_t first =
          1'000'000 * std::accumulate(problem.name.begin(), problem.name.end(), std::uint64_t{0});
      const Tally counts = tally(question, problem, first, seeds, true);
      CHECK(counts.wrong <= support::most_events(seeds, question.error_rate));
      if (problem.name == "normal" && question.name != "splitting" && question.name != "GpSearch")
        CHECK(counts.warned <= 2);
      wrong += counts.wrong;
    }
    CAPTURE(question.name);
    CHECK(wrong <= support::most_events(static_cast<double>(seeds * all.size()), question.error_rate));
  }
}

TEST_CASE("calibration: the exact answers are those of the draws") {
  constexpr int draws = 20'000;
  for (const Problem& problem : problems()) {
    CAPTURE(problem.name);
    const Problem decided{{}, problem.law, problem.unit};
    const double level = problem.quantile(0.2, 0.6);
    certes::Rng rng(1);
    double below = 0;
    for (int i = 0; i < draws; ++i) below += static_cast<double>(decided.draw(0.2, rng).value() <= level);
    CHECK(support::plausible_share(below / draws, problem.at_most(0.2, level), draws));
  }
}

}  // namespace calibration
