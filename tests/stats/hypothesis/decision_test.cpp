#include <array>
#include <boost/math/special_functions/beta.hpp>

#include "support/catch.hpp"
#include "support/exact_law.hpp"
#include "support/tolerance.hpp"
#include "support/trials.hpp"

using certes::at_least;
using certes::at_most;
using certes::BayesFactor;
using certes::Sprt;
using certes::Verdict;

TEST_CASE("stats: the tests stop at the published counts") {
  CHECK(support::after_all(Sprt{.indifference = 0.1}.start(at_least(0.5)), true).simulations == 12);
  CHECK(support::after_all(BayesFactor{}.start(at_least(0.9)), true).simulations == 44);
  CHECK(support::after_all(BayesFactor{}.start(at_least(0.99)), true).simulations == 239);
  CHECK(support::after_all(BayesFactor{}.start(at_least(0.9)), false).simulations == 3);
  CHECK(support::after_all(BayesFactor{}.start(at_least(0.99)), false).simulations == 2);
}

TEST_CASE("stats: the exact error rates of Sprt are never above nominal") {
  for (const auto& [threshold, delta, alpha, beta] : {std::array{0.5, 0.1, 0.01, 0.01},
                                                      {0.8, 0.01, 0.01, 0.01},
                                                      {0.3, 0.03, 0.2, 0.001},
                                                      {0.001, 0.0005, 0.001, 0.05},
                                                      {0.99, 0.009, 0.4, 0.4}}) {
    for (const bool least : {true, false}) {
      const Sprt test{.indifference = delta, .alpha = alpha, .beta = beta, .budget = 60'000};
      const support::ExactLaw law(test.start(least ? at_least(threshold) : at_most(threshold)));
      std::vector<double> grid = support::probability_grid(100);
      grid.insert(grid.end(), {threshold - delta, threshold + delta});
      for (const double p : grid) {
        if (p > threshold - delta && p < threshold + delta) continue;
        CAPTURE(threshold, least, p);
        const bool holds = (p > threshold) == least;
        REQUIRE(law.chance_of(holds ? Verdict::fails : Verdict::holds, p) <= (holds ? alpha : beta));
        REQUIRE(law.chance_of(Verdict::undecided, p) < 0.01);
      }
      CHECK(support::near(law.stopped(threshold), 1, 1e-8));
    }
  }
}

TEST_CASE("stats: the Bayes factor test keeps its error rates on average over the prior") {
  const support::ExactLaw law(BayesFactor{.threshold = 20, .budget = 500}.start(at_least(0.7)));
  double wrong_holds = 0;
  double wrong_fails = 0;
  for (int i = 0; i < 700; ++i) wrong_holds += law.chance_of(Verdict::holds, (i + 0.5) / 1000) / 700;
  for (int i = 700; i < 1000; ++i) wrong_fails += law.chance_of(Verdict::fails, (i + 0.5) / 1000) / 300;
  CHECK((wrong_holds > 0.02 && wrong_holds <= 0.05));
  CHECK((wrong_fails > 0.02 && wrong_fails <= 0.05));
}

TEST_CASE("stats: the Bayes factor test stops where the rule applied to every outcome does") {
  certes::Rng cases(2);
  for (int i = 0; i < 200; ++i) {
    const BayesFactor test{std::pow(10, cases.uniform(0.3, 5)), {cases.uniform(0.2, 9), cases.uniform(0.2, 9)}, 3000};
    const double threshold = cases.uniform(0.1, 0.9);
    const double p = threshold + cases.uniform(-0.1, 0.1);
    const auto odds = [&](const certes::BetaPrior& law) {
      return boost::math::ibetac(law.a, law.b, threshold) / boost::math::ibeta(law.a, law.b, threshold);
    };
    auto machine = test.start(at_least(threshold));
    for (certes::BetaPrior posterior = test.prior; !machine.done();) {
      const bool yes = cases.bernoulli(p);
      machine.tell(yes);
      ++(yes ? posterior.a : posterior.b);
      const double factor = odds(posterior) / odds(test.prior);
      const bool likelier = odds(posterior) > 1;
      const Verdict against = factor < 1 / test.threshold && !likelier ? Verdict::fails : Verdict::undecided;
      if (machine.result().verdict != (factor > test.threshold && likelier ? Verdict::holds : against))
        FAIL("case " << i);
    }
  }
  SUCCEED();
}

TEST_CASE("stats: a long Sprt does not overflow") {
  constexpr int seeds = 60;
  int wrong = 0;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    auto machine = Sprt{.indifference = 0.001}.start(at_least(0.5));
    for (certes::Rng rng(seed); !machine.done();) machine.tell(rng.bernoulli(0.501));
    wrong += static_cast<int>(machine.result().verdict != Verdict::holds);
  }
  CHECK(wrong <= support::most_events(seeds, 0.01));
}

TEMPLATE_TEST_CASE("stats: a test ends undecided at its limit", "", Sprt, BayesFactor) {
  auto machine = TestType{.budget = 5000}.start(at_least(0.5));
  for (bool yes = false; !machine.done(); yes = !yes) machine.tell(yes);
  CHECK(machine.result().verdict == Verdict::undecided);
  CHECK(machine.result().simulations == 5000);
  CHECK(machine.result().yes == 2500);
  CHECK_FALSE(machine.result().complete);
  CHECK_REFUSED("budget is 0", TestType{.budget = 0}.start(at_least(0.5)));
}

TEMPLATE_TEST_CASE("stats: with undecided simulations a test decides only if it would either way", "", Sprt,
                   BayesFactor) {
  const auto decide = [](const certes::Requirement& requirement) {
    return certes::decide(support::coin(0.4, 0.3), requirement, TestType{});
  };
  CHECK(decide(at_least(0.3)).verdict == Verdict::holds);
  CHECK(decide(at_most(0.3)).verdict == Verdict::fails);
  CHECK(decide(at_least(0.8)).verdict == Verdict::fails);
  CHECK(decide(at_most(0.8)).verdict == Verdict::holds);
  const auto between = decide(at_least(0.5));
  CHECK((between.verdict == Verdict::undecided && between.undecided > 0 && between.simulations < 10'000));
  CHECK_CONTAINS(support::printed(between), "depends on what the undecided simulations would have given");
}

TEST_CASE("stats: thresholds and indifference regions that leave the unit interval are refused") {
  CHECK_REFUSED("at_least is 0; it must be above 0 and below 1", at_least(0));
  CHECK_REFUSED("at_most is 1", at_most(1));
  CHECK_REFUSED("at_least is nan", at_least(support::not_a_number));
  CHECK_REFUSED("at_least is 1", BayesFactor{}.start({1, true}));
  CHECK_REFUSED("Sprt.indifference is 0.02; it must be above 0 and below 0.01",
                Sprt{.indifference = 0.02}.start(at_least(0.99)));
  CHECK_REFUSED("Sprt.indifference is 0.01", Sprt{.indifference = 0.01}.start(at_least(0.99)));
  CHECK_REFUSED("Sprt.indifference is 0", Sprt{.indifference = 0}.start(at_least(0.5)));
  CHECK_REFUSED("Sprt.alpha is 0", Sprt{.alpha = 0}.start(at_least(0.5)));
  CHECK_REFUSED("Sprt.beta is nan", Sprt{.beta = support::not_a_number}.start(at_least(0.5)));
  CHECK_REFUSED("BayesFactor.threshold is 1", BayesFactor{.threshold = 1}.start(at_least(0.5)));
  CHECK_REFUSED("prior's mass", BayesFactor{.prior = {1e6, 1}}.start(at_least(0.5)));
  CHECK(Sprt{}.start(at_least(0.5)).result().indifference == 0.01);
  CHECK(Sprt{}.start(at_most(1e-6)).result().indifference == 5e-7);
}

TEST_CASE("stats: BayesFactor gives no verdict that its posterior holds less likely than not") {
  const auto after_clean_runs = [](const BayesFactor& test, double threshold) {
    auto machine = test.start(at_most(threshold));
    while (!machine.done()) machine.tell(false);
    return machine.result();
  };
  CHECK(after_clean_runs({.budget = 100'000}, 1e-9).verdict == Verdict::undecided);

  // After n clean runs, a uniform prior gives p <= t the mass 1 - (1 - t)^(n + 1).
  for (const double demanded : {0.5, 0.995}) {
    const certes::Decision decision = after_clean_runs({.posterior = demanded}, 1e-4);
    const auto runs = static_cast<double>(decision.simulations);
    CHECK((decision.verdict == Verdict::holds && runs + 1 == std::ceil(std::log1p(-demanded) / std::log1p(-1e-4))));
    CHECK(support::near(decision.posterior.value(), 1 - std::pow(1 - 1e-4, runs + 1), 1e-9));
    CHECK(decision.warnings.empty() == (demanded > 0.99));
    CHECK_CONTAINS(support::printed(decision), demanded > 0.99 ? "probability 0.995" : "WARNING: The posterior");
  }
  CHECK_REFUSED("BayesFactor.posterior is 0.4", BayesFactor{.posterior = 0.4}.start(at_most(0.1)));
}
