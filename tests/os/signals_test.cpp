#include <csignal>
#include <thread>

#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/forked.hpp"

namespace signals_test {

using support::status_of;

/// Whether an endless run ends with an answer, if this happens in the middle of it.
bool answers_after(const support::Hook& event) {
  int calls = 0;
  const auto coin = support::hooked(support::coin(0.5), [&] {
    if (++calls == 1000) event();
  });
  const certes::Estimate found =
      certes::estimate(coin, certes::FixedRuns{1'000'000'000}, {.threads = 1, .stop = certes::CtrlC{}});
  return found.run.stopped && found.simulations > 0;
}

TEST_CASE("os: each signal that asks a program to end stops its run with an answer") {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    CAPTURE(signal);
    const auto send = [=] { std::raise(signal); };
    CHECK(status_of([&] { return answers_after(send) && !certes::CtrlC{}.stop_requested(); }) == 0);
    CHECK(status_of([&] { return answers_after(send) && std::raise(signal) == 0; }) == -signal);
  }
}

TEST_CASE("os: signals that come together are one request, and a later one ends the program") {
  const auto twice = [](int milliseconds) {
    return answers_after([=] {
      std::raise(SIGINT);
      std::this_thread::sleep_for(std::chrono::milliseconds(milliseconds));
      std::raise(SIGINT);
    });
  };
  CHECK(status_of([&] { return twice(0); }) == 0);
  CHECK(status_of([&] { return twice(600); }) == -SIGINT);
}

TEST_CASE("os: a signal that is ignored stays ignored") {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    CHECK(status_of([=] {
            std::signal(signal, SIG_IGN);
            const certes::CtrlC token;
            std::raise(signal);
            return !token.stop_requested();
          }) == 0);
  }
}

TEST_CASE("os: tokens can go in any order") {
  CHECK(status_of([] {
          std::optional<certes::CtrlC> first(std::in_place);
          std::optional<certes::CtrlC> second(std::in_place);
          first.reset();
          std::raise(SIGTERM);
          const bool stopped = second->stop_requested();
          second.reset();
          return stopped && std::signal(SIGTERM, SIG_DFL) == SIG_DFL;
        }) == 0);
}

}  // namespace signals_test
