#include <fcntl.h>

#include <atomic>
#include <certes/os/file.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <stop_token>
#include <thread>

#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/scratch.hpp"
#include "support/script.hpp"
#include "support/stop_at.hpp"
#include "support/tolerance.hpp"

namespace stopping_test {

using certes::Guarantee;
using certes::Progress;
using certes::Rng;
using certes::RunOptions;
using support::Script;
using support::StopAt;
using namespace std::chrono_literals;

TEST_CASE("run: every question can be stopped and says so and goes on from its journal") {
  for (const auto& [name, ask] : support::every_question()) {
    CAPTURE(name);
    support::check_stop_and_resume(ask);
  }
}

TEST_CASE("run: a stopped result has an interval that holds at any time or else no guarantee") {
  const auto stopped = [](const auto& ask) {
    StopAt stop{500};
    return ask(support::hooked(support::coin(0.5), stop.hook()),
               RunOptions{.threads = 1, .stop = stop.source.get_token()});
  };
  const auto sequential = stopped([](auto coin, auto options) { return certes::estimate(coin, options); });
  CHECK((sequential.guarantee == Guarantee::frequentist && !sequential.complete));
  const auto fixed =
      stopped([](auto coin, auto options) { return certes::estimate(coin, certes::Chernoff{}, options); });
  CHECK((fixed.guarantee == Guarantee::none && !fixed.complete));
  CHECK(support::near(fixed.upper - fixed.value, std::sqrt(std::log(200) / 2 / static_cast<double>(fixed.simulations)),
                      1e-4));
  CHECK(support::printed(fixed).find("confidence") == std::string::npos);
  const auto test =
      stopped([](auto coin, auto options) { return certes::decide(coin, certes::at_least(0.5), options); });
  CHECK((test.verdict == certes::Verdict::undecided && !test.complete));

  StopAt stop{5000};
  const auto found = certes::maximize(support::hooked(support::bump(), stop.hook()), {{-2, 1}}, certes::HooMb{},
                                      {.threads = 1, .stop = stop.source.get_token()});
  CHECK((found.estimate.lower == 0 && found.estimate.upper == 1 && std::abs(found.point[0]) < 0.5));
  CHECK_CONTAINS(support::printed(found), "Nothing is known of the probability");
}

TEMPLATE_TEST_CASE("run: a search that is short of time still confirms its winner", "", certes::HooMb,
                   certes::AutoSearch, certes::SmartSampling) {
  using Kind = Script::Command::Kind;
  const TestType strategy{.budget = 200'000};
  Script script;
  const auto search = [&](const RunOptions& options) {
    std::atomic<std::uint64_t> calls = 0;
    auto found = certes::maximize(support::hooked(support::bump(), [&] { ++calls; }), {{-2, 1}}, strategy, options);
    CHECK((found.estimate.guarantee == Guarantee::frequentist && found.estimate.complete && calls <= 200'000));
    const double truth = std::exp(-found.point.squaredNorm());
    CHECK(support::plausible_share(found.estimate.value, truth, static_cast<double>(found.estimate.simulations)));
    return found;
  };
  script.commands = {{2000, {Kind::shorten, 20'000}}};
  const auto hurried = search({.threads = 2, .cluster = &script});
  CHECK((hurried.run.stopped && hurried.simulations < 32'000 &&
         20 * hurried.estimate.simulations >= hurried.simulations));
  CHECK(hurried.estimate.value > 0.9);

  script.commands = {{100, {Kind::shorten, 20'000}}};
  const auto vast =
      certes::maximize(support::bump(), {{-2, 1}, {-1, 3}}, TestType{.budget = 1'000'000'000}, {.cluster = &script});
  CHECK((vast.simulations < 32'000 && vast.estimate.complete && vast.estimate.value > 0.9));

  // What a hurried run adds to its journal must not lead the next astray.
  const support::ScratchFile file("hurried");
  script.commands = {{2000, {Kind::shorten, 50'000}}, {10'000, {Kind::confirm_now, 700}}};
  const auto concluded = search({.threads = 3, .journal = file.path, .cluster = &script});
  CHECK((concluded.run.stopped && concluded.estimate.simulations == 700));
  const auto resumed = search({.journal = file.path});
  CHECK((resumed.run.reused >= 2000 && !resumed.run.stopped));

  script.commands = {{2000, {Kind::shorten, 200'000}}, {150'000, {Kind::confirm_now, 50'000}}};
  const auto unhurried = search({.threads = 2, .cluster = &script});
  CHECK((support::same(unhurried, resumed) && !unhurried.run.stopped));
}

TEST_CASE("run: a time limit ends a run that would take days and changes none that fits") {
  const certes::FixedRuns endless{certes::detail::most_simulations};
  CHECK(certes::estimate(support::coin(0.5), endless, {.time_limit = 0.05}).run.stopped);
  const auto slow = support::hooked(support::bump(), [] { std::this_thread::sleep_for(100us); });
  CHECK(certes::maximize(slow, {{-2, 1}}, certes::AutoSearch{1'000'000'000}, {.time_limit = 0.3}).run.stopped);
  const auto roomy = certes::estimate(support::coin(0.5), {.time_limit = 3600});
  CHECK((roomy == certes::estimate(support::coin(0.5)) && !roomy.run.stopped));
  CHECK_REFUSED("time_limit is 0; it must be above 0", certes::estimate(support::coin(0.5), {.time_limit = 0}));
  CHECK_REFUSED("time_limit is nan", certes::estimate(support::coin(0.5), {.time_limit = support::not_a_number}));
}

TEST_CASE("run: an observer sees the count and the rate and the time left and the answer so far") {
  std::vector<Progress> reports;
  const RunOptions options{.threads = 2,
                           .progress = [&, caller = std::this_thread::get_id()](const Progress& progress) {
                             CHECK(std::this_thread::get_id() == caller);
                             reports.push_back(progress);
                           }};
  const auto coin = support::hooked(support::coin(0.3), [] { std::this_thread::sleep_for(2ms); });
  const auto found = certes::estimate(coin, certes::FixedRuns{600}, options);
  REQUIRE(reports.size() >= 2);
  const Progress& midway = reports[reports.size() - 2];
  CHECK((!midway.finished && midway.total == 600 && midway.simulations <= 600 && midway.rate <= 1000));
  CHECK(support::near(midway.seconds_left.value() * midway.rate, static_cast<double>(600 - midway.simulations), 1e-9));
  CHECK((reports.back().finished && reports.back().simulations == 600 && reports.back().answer.upper == found.upper));

  certes::decide(support::coin(0.3), certes::at_least(0.5), options);
  CHECK(!reports.back().total);
  certes::maximize(support::bump(), {{-2, 1}}, certes::HooMb{}, options);
  CHECK((reports.back().total == 100'000 && std::abs(reports.back().answer.point[0]) < 0.2));
  const auto rude = [](const Progress& /*progress*/) { throw std::range_error("enough"); };
  CHECK_THROWS_AS(certes::estimate(coin, certes::FixedRuns{100'000}, {.progress = rude}), std::range_error);
}

TEST_CASE("run: a progress bar writes plain lines to a log and redraws one line on a terminal") {
  const auto show = [](std::FILE* file) {
    certes::ProgressBar bar(file, 10);
    for (const double seconds : {1, 11, 12}) bar({1500, 3000, seconds, 125, 3700, {1500, 0.25, 0.2, 0.3}});
    bar({.simulations = 3000, .seconds = 13, .rate = 0.5, .finished = true});
    std::fclose(file);
  };
  const support::ScratchFile log("log");
  show(std::fopen(log.path.c_str(), "w"));
  CHECK(log.read() == "0:11 1,500 runs, 125/s, 1:01:40 left, so far 0.25 (0.2 to 0.3)\n0:13 3,000 runs, 0.5/s, done\n");

  const certes::detail::FileDescriptor terminal(::posix_openpt(O_RDWR | O_NOCTTY));
  std::array<char, 400> text{};
  REQUIRE((::unlockpt(terminal.get()) == 0 && ::ptsname_r(terminal.get(), text.data(), text.size()) == 0));
  show(::fdopen(::open(text.data(), O_WRONLY | O_NOCTTY), "w"));
  std::string drawn;
  for (ssize_t size = 0; (size = ::read(terminal.get(), text.data(), text.size())) > 0;)
    drawn.append(text.data(), static_cast<std::size_t>(size));
  CHECK((drawn.starts_with("[..........] 1,500 runs") && drawn.ends_with('\r' + std::string(79, ' ') + '\r')));
  CHECK(drawn.find('\n') == std::string::npos);
}

TEST_CASE("run: a result records its question and on request a history that threads do not change") {
  const auto search = [](int threads, bool history) {
    return certes::minimize(support::bump(), {{-2, 1}}, certes::HooMb{.budget = 100'000, .batch = 10, .nu = 2},
                            {.seed = 9, .threads = threads, .history = history});
  };
  const certes::RunRecord plain = search(2, false).run;
  CHECK((plain.question == "minimize" && plain.strategy == "HooMb" && plain.seed == 9 &&
         plain.library_version == CERTES_VERSION_STRING));
  CHECK(plain.settings == std::vector<certes::Setting>{{"budget", "100000"},
                                                       {"batch", "10"},
                                                       {"trees", "4"},
                                                       {"nu", "2"},
                                                       {"rho_max", "0.6"},
                                                       {"sigma", "default"},
                                                       {"domain", "-2 to 1"}});
  CHECK((plain.history.snapshots.empty() && plain.history.visits.empty()));

  const auto trail = [&](int threads) {
    const certes::History history = search(threads, true).run.history;
    CHECK((history.all_visits > 8000 && history.visits.size() > 2000 && history.visits.size() <= 4000));
    CHECK((history.snapshots.back().simulations == 100'000 && history.snapshots.back().value < 0.1));
    std::string bits;
    for (const auto& each : history.snapshots) bits += support::bits(each.simulations, each.value, each.point);
    for (const auto& each : history.visits) bits += support::bits(each.simulations, each.mean, each.point);
    return bits;
  };
  CHECK((trail(1) == trail(3)));
}

TEST_CASE("run: a search's history holds outcomes and not scores whichever way it searches") {
  const support::EventAt step = [](const certes::Point& x, Rng& /*rng*/) { return x[0] > 0; };
  const support::MeasureAt slope = [](const certes::Point& x, Rng& /*rng*/) { return x[0]; };
  const auto check = [](const certes::SearchResult& found, bool yes_no) {
    REQUIRE(!found.run.history.visits.empty());
    for (const certes::Visit& visit : found.run.history.visits) {
      CHECK(visit.mean == (yes_no ? static_cast<double>(visit.point[0] > 0) : visit.point[0]));
    }
    CHECK(std::abs(found.run.history.snapshots.back().value - found.estimate.value) < 0.5);
  };
  const certes::HooMb search{2000, 10};
  check(certes::maximize(step, {{-2, 1}}, search, {.history = true}), true);
  check(certes::minimize(step, {{-2, 1}}, search, {.history = true}), true);
  check(certes::maximize(slope, {{-2, 1}}, search, {.history = true}), false);
  check(certes::minimize(slope, {{-2, 1}}, search, {.history = true}), false);
}

}  // namespace stopping_test
