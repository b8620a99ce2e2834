// The journal of a search that a time limit hurried.
#include <atomic>

#include "support/catch.hpp"
#include "support/every_question.hpp"
#include "support/scratch.hpp"
#include "support/script.hpp"

namespace hurried_test {

using certes::RunOptions;
using support::Answer;
using support::ScratchFile;
using support::Script;
using Kind = Script::Command::Kind;

template <class Strategy>
Answer search(const RunOptions& options, const support::Hook& hook = support::nothing) {
  return support::searched(
      certes::maximize(support::hooked(support::bump(), hook), {{-2, 1}}, Strategy{.budget = 6000}, options));
}

/// The limit is never reached, so only a script or the journal can hurry the run.
RunOptions limited(const ScratchFile& file, int threads, Script* script = nullptr) {
  return {.threads = threads, .journal = file.path, .time_limit = 3600, .cluster = script};
}

TEMPLATE_TEST_CASE("run: a hurried search is journaled to its end", "", certes::HooMb, certes::AutoSearch,
                   certes::SmartSampling) {
  const ScratchFile file("hurried");
  Script script;
  script.commands = {{300, {Kind::shorten, 2000}}, {1200, {Kind::confirm_now, 400}}};
  const Answer hurried = search<TestType>(limited(file, 2, &script));
  REQUIRE((hurried.run.stopped && hurried.simulations < 4000));
  const std::string whole = file.read();

  std::atomic<std::uint64_t> calls = 0;
  const Answer again = search<TestType>(limited(file, 1), [&] { ++calls; });
  CHECK((again.bits == hurried.bits && again.run.stopped && again.run.reused == again.simulations));
  CHECK(calls < hurried.simulations / 3);

  // Cut anywhere in its confirmation, it ends with the same bits.
  for (const std::size_t lost : {1U, 49U, 60U, 200U, 400U}) {
    CAPTURE(lost);
    file.write(whole.substr(0, whole.size() - lost));
    const Answer mended = search<TestType>(limited(file, 3));
    CHECK(mended.bits == hurried.bits);
    CHECK(mended.run.reused + 400 >= mended.simulations);  // a torn record is lost whole, and its size varies
  }
}

TEMPLATE_TEST_CASE("run: a search that was hurried can still go on to the result of its plan", "", certes::HooMb,
                   certes::AutoSearch) {
  const Answer unhurried = search<TestType>({});
  const ScratchFile file("hurried");
  Script script;
  script.commands = {{300, {Kind::shorten, 2000}}};
  search<TestType>(limited(file, 2, &script));
  const std::string whole = file.read();

  const Answer with_time = search<TestType>({.journal = file.path});
  CHECK((with_time.bits == unhurried.bits && with_time.run.reused >= 300 && !with_time.run.stopped));
  CHECK(search<TestType>(limited(file, 2)).run.reused == unhurried.simulations);

  // A job that is only submitted again and again gets there too.
  file.write(whole);
  CHECK(search<TestType>(limited(file, 2)).run.stopped);
  CHECK(search<TestType>(limited(file, 2)).bits == unhurried.bits);

  // Each night's run confirms its leader, and the next goes on from where that stopped searching.
  file.remove();
  for (const std::uint64_t night : {1U, 2U, 3U}) {
    script.commands = {{1000 * night, {Kind::confirm_now, 200}}};
    const Answer so_far = search<TestType>(limited(file, 2, &script));
    CHECK((so_far.run.stopped && so_far.run.reused >= 1000 * (night - 1)));
  }
  CHECK(search<TestType>(limited(file, 2)).bits == unhurried.bits);
}

TEST_CASE("run: a hurried journal that is cut at any record still resumes") {
  const Answer unhurried = search<certes::HooMb>({});
  const ScratchFile file("stored");
  const std::string whole = support::bytes_of(CERTES_TESTS "/run/journals/hurried-2.journal");
  file.write(whole);
  const Answer stored = search<certes::HooMb>(limited(file, 1));
  CHECK((stored.run.stopped && stored.run.reused == stored.simulations && stored.simulations > 1000));
  for (std::size_t size = 300; size < whole.size(); size += whole.size() / 40) {
    CAPTURE(size);
    file.write(whole.substr(0, size));
    const Answer mended = search<certes::HooMb>(limited(file, 2));
    CHECK((mended.run.stopped || mended.bits == unhurried.bits));
    CHECK(search<certes::HooMb>({.journal = file.path}).bits == unhurried.bits);
  }
}

TEST_CASE("run: a journal of format 1 can be hurried, and loses nothing") {
  const ScratchFile file("first");
  const support::Question& ask = support::every_question().at("HooMb");
  file.write(support::bytes_of(CERTES_TESTS "/run/journals/HooMb-1.journal").substr(0, 6000));
  Script script;
  script.commands = {{1500, {Kind::confirm_now, 50}}};
  const Answer hurried = ask(limited(file, 2, &script), support::nothing);
  CHECK((hurried.run.stopped && hurried.run.reused > 0 && file.read()[16] == 2));
  const Answer whole = ask({.journal = file.path}, support::nothing);
  CHECK((whole.bits == ask({}, support::nothing).bits && whole.run.reused >= 1500));
}

}  // namespace hurried_test
