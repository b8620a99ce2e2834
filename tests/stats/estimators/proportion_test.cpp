#include <array>
#include <boost/math/distributions/beta.hpp>

#include "support/catch.hpp"
#include "support/exact_law.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::Bayesian;
using certes::Chernoff;
using certes::ClopperPearson;
using certes::Sequential;
using support::ExactLaw;

namespace {

/// Coverage is lowest just beyond an end of some interval, so those points are tried as well as a grid.
template <class Machine>
double least_coverage(const ExactLaw<Machine>& law, double from = 0) {
  std::vector<double> grid = support::probability_grid(1000);
  const auto results = law.results();
  for (std::size_t i = 0; i < results.size(); i += 1 + results.size() / 500) {
    grid.insert(grid.end(), {results[i].lower * (1 - 1e-9), results[i].upper * (1 + 1e-9)});
  }
  double least = 1;
  for (const double p : grid) {
    if (p >= from && p <= 1) least = std::min(least, law.coverage(p));
  }
  return least;
}

/// Algorithm 2 of Zuliani et al., with the posterior evaluated after every outcome.
std::uint64_t plain_bayesian_count(const Bayesian& options, double p, certes::Rng rng) {
  for (double a = options.prior.a, b = options.prior.b, runs = 1;; ++runs) {
    ++(rng.bernoulli(p) ? a : b);
    const double lower = std::clamp(a / (a + b) - options.half_width, 0.0, 1 - 2 * options.half_width);
    const boost::math::beta_distribution<double,
                                         boost::math::policies::policy<boost::math::policies::promote_double<false>>>
        posterior(a, b);
    const double mass = cdf(posterior, std::min(1.0, lower + 2 * options.half_width)) - cdf(posterior, lower);
    if (mass >= options.confidence) return static_cast<std::uint64_t>(runs);
  }
}

}  // namespace

TEST_CASE("stats: the fixed counts match SciPy's") {
  struct Row {
    double half_width, confidence;
    std::uint64_t chernoff, clopper_pearson;
  };
  for (const Row& row : {Row{0.05, 0.95, 738, 402}, Row{0.01, 0.95, 18'445, 9701}, Row{0.05, 0.99, 1060, 680},
                         Row{0.01, 0.99, 26'492, 16'684}, Row{0.01, 0.999, 38'005, 27'163}}) {
    CHECK(Chernoff{row.half_width, row.confidence}.start().limit() == row.chernoff);
    CHECK(ClopperPearson{row.half_width, row.confidence}.start().limit() == row.clopper_pearson);
  }
  CHECK(support::near(static_cast<double>(ClopperPearson{2e-6, 0.99}.start().limit()), std::pow(2.5758293 / 4e-6, 2),
                      1e-5));
}

TEST_CASE("stats: Clopper-Pearson intervals match SciPy's") {
  struct Row {
    std::uint64_t yes, runs;
    double confidence, lower, upper;
  };
  for (const Row& row : {Row{0, 100, 0.95, 0, 0.03621669265}, Row{3, 1000, 0.99, 0.0003381445291, 0.01093377742},
                         Row{840, 1000, 0.95, 0.8157832472, 0.8621948148}, Row{100, 100, 0.95, 1 - 0.03621669265, 1},
                         Row{1, 1'000'000'000, 0.95, 2.531780798e-11, 5.571643429e-09}}) {
    const auto interval = certes::detail::clopper_pearson({.runs = row.runs, .yes = row.yes}, row.confidence);
    CAPTURE(row.runs, interval.lower, interval.upper);
    CHECK(support::near(interval.lower, row.lower, 1e-7));
    CHECK(support::near(interval.upper, row.upper, 1e-7));
  }
}

TEMPLATE_TEST_CASE("stats: exact coverage is never below nominal", "", ClopperPearson, Chernoff, Sequential) {
  for (const auto& [half_width, confidence] :
       {std::pair{0.3, 0.5}, {0.2, 0.999999}, {0.1, 0.8}, {0.05, 0.95}, {0.03, 0.99}}) {
    CAPTURE(half_width, confidence);
    const ExactLaw law(TestType{half_width, confidence}.start());
    CHECK(support::near(law.stopped(0.37), 1, 1e-9));
    CHECK(least_coverage(law) >= confidence);
    CHECK(std::ranges::all_of(law.results(), [widest = 2 * half_width + 1e-12](const certes::Estimate& result) {
      return result.complete && result.upper - result.lower <= widest && result.lower <= result.value &&
             result.value <= result.upper;
    }));
  }
}

TEST_CASE("stats: the exact recursion shows the fault of stopping when a Clopper-Pearson interval looks narrow") {
  struct Peeking {
    certes::detail::Counts counts;
    void tell(bool yes) { counts.add(yes); }
    certes::Estimate result() const { return certes::detail::clopper_pearson(counts, 0.95); }
    bool done() const { return result().upper - result().lower <= 0.2; }
  };
  CHECK(least_coverage(ExactLaw(Peeking{})) < 0.95);
}

TEST_CASE("stats: the default estimator is sound and frugal") {
  const ExactLaw law(Sequential{}.start());
  CHECK(least_coverage(law) >= 0.99);
  for (const auto& [p, most] : {std::pair{0.999, 1000.0}, {0.9, 10'000.0}, {0.5, 19'200.0}}) {
    CHECK(law.mean_count(p) <= most);
    CHECK(law.mean_count(1 - p) <= most);
  }
}

TEST_CASE("stats: Sequential stays sound with a relative half-width and at its limit") {
  const ExactLaw relative(Sequential{.confidence = 0.9, .relative_half_width = 0.3, .budget = 6000}.start());
  CHECK(least_coverage(relative) >= 0.9);
  for (const certes::Estimate& result : relative.results()) {
    const bool within = result.lower >= 0.7 * result.value && result.upper <= 1.3 * result.value;
    REQUIRE((result.complete ? within : result.simulations == 6000));
  }
  for (const std::uint64_t limit : {1U, 3U, 100U, 777U}) {
    CHECK(least_coverage(ExactLaw(Sequential{.confidence = 0.9, .budget = limit}.start())) >= 0.9);
  }

  const auto small = certes::estimate(support::coin(1e-4), Sequential{.relative_half_width = 0.2});
  CHECK((small.complete && small.lower < 1e-4 && small.upper > 1e-4 && small.upper < 1.2 * small.value));
  CHECK(small.simulations < 4'000'000);  // a fixed count that knew p would be 2,000,000
  const auto none = certes::estimate(support::coin(0), Sequential{.relative_half_width = 0.2, .budget = 10'000});
  CHECK((!none.complete && none.upper > 1 - std::pow(0.005, 1e-4) && none.upper < 2e-3));
  CHECK_CONTAINS(support::printed(none), "ended before it reached the precision");
}

TEST_CASE("stats: Sequential stays sound for a user who stops when the answer pleases them") {
  struct Opportunist {
    decltype(Sequential{}.start()) machine = Sequential{.half_width = 0.05, .confidence = 0.9}.start();
    void tell(bool yes) { machine.tell(yes); }
    certes::Estimate result() const { return machine.result(); }
    bool done() const { return machine.done() || result().lower > 0.3 || result().upper < 0.3; }
  };
  CHECK(ExactLaw(Opportunist{}).coverage(0.3) >= 0.9);
}

TEST_CASE("stats: Bayesian estimation reproduces the counts of Zuliani et al.") {
  CHECK(support::after_all(Bayesian{0.05, 0.99}.start(), true).simulations == 43);
  CHECK(support::after_all(Bayesian{0.05, 0.999}.start(), true).simulations == 65);
  CHECK(support::after_all(Bayesian{0.01, 0.99}.start(), true).simulations == 227);
  CHECK(support::after_all(Bayesian{0.01, 0.999}.start(), false).simulations == 341);

  const ExactLaw wide(Bayesian{0.05, 0.95}.start());
  CHECK(std::abs(wide.mean_count(0.1005) - 126.7) < 0.05);
  CHECK(std::abs(wide.coverage(0.1005) - 0.8879) < 5e-5);
  const ExactLaw narrow(Bayesian{0.01, 0.99}.start());
  for (const auto& [p, count, coverage] : {std::array{0.9999, 229.3, 1.0},
                                           {0.999, 251.9, 1.0},
                                           {0.99, 697.9, 0.9993},
                                           {0.0201, 1348.4, 0.9648},
                                           {0.5, 16'582.0, 0.9899}}) {
    CHECK(std::abs(narrow.mean_count(p) - count) < 0.05);
    CHECK(std::abs(narrow.coverage(p) - coverage) < 5e-5);
  }
  const ExactLaw surer(Bayesian{0.01, 0.999}.start());
  CHECK(std::abs(surer.mean_count(0.84) - 14'567.9) < 0.05);
  CHECK(std::abs(surer.coverage(0.84) - 0.9990) < 5e-5);
}

TEST_CASE("stats: Bayesian estimation stops where the rule applied to every outcome does") {
  certes::Rng cases(8);
  for (std::uint64_t i = 0; i < 300; ++i) {
    const Bayesian options{cases.uniform(0.02, 0.2),
                           1 - std::pow(10, cases.uniform(-4, -0.5)),
                           {std::pow(10, cases.uniform(-1, 2)), std::pow(10, cases.uniform(-1, 2))}};
    const double p = std::pow(cases.uniform(), 3);
    auto machine = options.start();
    for (certes::Rng rng(i); !machine.done();) machine.tell(rng.bernoulli(p));
    CAPTURE(options.half_width, options.confidence, options.prior.a, options.prior.b, p);
    CHECK(machine.result().simulations == plain_bayesian_count(options, p, certes::Rng(i)));
    CHECK(machine.result().guarantee == certes::Guarantee::bayesian);
  }
}

TEMPLATE_TEST_CASE("stats: undecided simulations widen an interval on both sides", "", ClopperPearson, Chernoff,
                   Sequential, Bayesian) {
  const auto found = certes::estimate(support::coin(0.4, 0.3), TestType{.confidence = 1 - support::false_alarm});
  CHECK((found.lower <= 0.4 && found.lower > 0.38));
  CHECK((found.upper >= 0.7 && found.upper < 0.72));
  const auto runs = static_cast<double>(found.simulations);
  CHECK(support::plausible_share(static_cast<double>(found.undecided) / runs, 0.3, runs));

  const auto unknown = certes::estimate(support::coin(0, 1), TestType{});
  CHECK((unknown.lower == 0 && unknown.upper == 1 && unknown.undecided == unknown.simulations));
}

TEMPLATE_TEST_CASE("stats: an estimator refuses bad options and outcomes past its end", "", ClopperPearson, Chernoff,
                   Sequential, Bayesian) {
  for (const double half_width : {0.0, -0.1, 1.0, support::not_a_number}) {
    CHECK_REFUSED(".half_width is ", TestType{.half_width = half_width}.start());
  }
  for (const double confidence : {0.0, 0.05, 1.0, 95.0, support::not_a_number}) {
    CHECK_REFUSED(".confidence is ", TestType{.confidence = confidence}.start());
  }
  auto machine = TestType{.half_width = 0.1}.start();
  CHECK((machine.result().lower < 0.01 && machine.result().upper > 0.99 && !machine.result().complete));
  while (!machine.done()) machine.tell(true);
  CHECK_THROWS_AS(machine.tell(true), std::logic_error);
}

TEST_CASE("stats: a fixed count promises nothing before its end and refuses an endless run") {
  auto machine = ClopperPearson{}.start();
  machine.tell(true);
  CHECK(machine.result().guarantee == certes::Guarantee::none);
  CHECK_REFUSED("takes 1e12 simulations", Chernoff{.half_width = 1e-9}.start());
  CHECK_REFUSED("FixedRuns.budget is 0", certes::FixedRuns{.budget = 0}.start());
  CHECK_REFUSED("Bayesian.prior.b is 0", Bayesian{.prior = {1, 0}}.start());
  CHECK_REFUSED("relative_half_width is 1", Sequential{.relative_half_width = 1}.start());
}
