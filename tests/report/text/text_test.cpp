#include <certes/report/text/numbers.hpp>
#include <locale>

#include "support/catch.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::Estimate;
using certes::Guarantee;

TEST_CASE("report: an estimate prints its interval rounded outwards and what it guarantees") {
  CHECK(support::printed(Estimate{0.8401, 0.83267, 0.84721, 0.99, Guarantee::frequentist, 16'684}) ==
        "The probability is between 0.832 and 0.848 with 99% confidence (estimate 0.84, from 16,684 simulations).\n"
        "Whatever the true value is, such an interval contains it at least 99% of the time.");
  CHECK_CONTAINS(support::printed(Estimate{1e-9, 2.53e-11, 5.571e-9, 0.999999, Guarantee::frequentist, 1}),
                 "between 2.5e-11 and 5.6e-09 with 99.9999% confidence (estimate 1e-09, from 1 simulation)");
  CHECK_CONTAINS(support::printed(Estimate{1, 0.99999947, 1, 0.99, Guarantee::bayesian, 1}),
                 "between 0.99999947 and 1 ");
  CHECK_CONTAINS(support::printed(Estimate{1e9, 1e9 - 0.0234, 1e9 + 0.0234, 0.9, Guarantee::asymptotic, 1}),
                 "between 999999999.976 and 1000000000.024 ");
  CHECK_CONTAINS(support::printed(Estimate{2, -support::infinity, 3.5, 0.9, Guarantee::none, 9, 4}),
                 "between -inf and 3.5 ");
  CHECK_CONTAINS(support::printed(Estimate{2, 1, 3, 0.9, Guarantee::none, 9, 4}),
                 "not guaranteed.\nUndecided simulations: 4.");
  CHECK_CONTAINS(support::printed(Estimate{2, 1, 3, 0.9, Guarantee::bayesian, 9}), "if the prior is right");
  CHECK_CONTAINS(support::printed(Estimate{2, 1, 3, 0.9, Guarantee::asymptotic, 9}), "approximate");
  CHECK_CONTAINS(support::printed(certes::estimate(support::coin(0))), "does not make it impossible");
}

TEST_CASE("report: a printed interval contains the computed one") {
  certes::Rng rng(1);
  for (int i = 0; i < 20'000; ++i) {
    const double centre = rng.normal() * std::pow(10, rng.integer(-12, 12));
    const double half = std::abs(centre) * std::pow(10, rng.uniform(-15, 2));
    const certes::detail::RoundedInterval figures({.value = centre, .lower = centre - half, .upper = centre + half});
    CAPTURE(centre, half, figures.lower, figures.upper);
    REQUIRE(std::stod(figures.lower) <= centre - half);
    REQUIRE(std::stod(figures.upper) >= centre + half);
    REQUIRE(std::stod(figures.upper) - std::stod(figures.lower) <= 2.7 * half);
  }
}

TEST_CASE("report: a decision says what holds inside and outside the indifference region") {
  const std::string low =
      support::printed(certes::decide(support::coin(0.01), certes::at_most(0.1), certes::Sprt{.alpha = 0.05}));
  CHECK_CONTAINS(low, "probability is at most 0.1 holds");
  CHECK_CONTAINS(low, "is 0.09 or less, this test says \"fails\" at most 5% of the time");
  CHECK_CONTAINS(low, "is 0.11 or more, it says \"holds\" at most 1% of the time");
  CHECK_CONTAINS(low, "Between the two nothing is guaranteed");
  CHECK_CONTAINS(support::printed(certes::decide(support::coin(0.1), certes::at_least(0.5), certes::BayesFactor{})),
                 "On average over the prior");
  CHECK_CONTAINS(support::printed(certes::decide(support::coin(0.5), certes::at_least(0.5), certes::Sprt{.budget = 9})),
                 "is undecided");
}

TEST_CASE("report: printing ignores the locale and the stream's settings") {
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  const auto found = certes::maximize(support::bump(), {{1e6, 1e6 + 1}}, certes::HooMb{.budget = 2000});
  std::ostringstream out;
  out.imbue(std::locale(out.getloc(), new Comma));
  out.precision(1);
  out << std::hex << found;
  CHECK(out.str() == support::printed(found));
  CHECK_CONTAINS(out.str(), "at (1000000.");
}
