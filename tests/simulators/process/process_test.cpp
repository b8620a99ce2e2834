#include <pthread.h>
#include <sys/wait.h>

#include <certes/os/file.hpp>
#include <certes/process.hpp>
#include <certes/simulators/process/line_protocol.hpp>
#include <chrono>
#include <csignal>
#include <thread>

#include "run/fuzz_targets.hpp"
#include "support/catch.hpp"
#include "support/programs.hpp"
#include "support/scratch.hpp"
#include "support/trials.hpp"

namespace process_test {

using certes::Program;
using certes::Rng;
using support::all_end;
using support::each_line;
using support::failure;
using support::ScratchFile;
using support::share;
using namespace std::chrono_literals;

TEST_CASE("run: one and three child processes give the same bits as one thread") {
  const ScratchFile ids("ids");
  const support::EventAt inside = [](const certes::Point& x, Rng& rng) {
    return static_cast<double>((rng.seed() >> 11U) % 2'000'000) < x[0];
  };
  const auto outside = certes::process<bool>(each_line("echo $((seed % 2000000 < x))", "echo $$ >>" + ids.path));
  const certes::Box box{{.lower = 0, .upper = 1e6, .integer = true}};
  const auto expected = certes::maximize(inside, box, certes::HooMb{1000, 10}, {.threads = 1});
  for (const int threads : {1, 3})
    CHECK(support::same(certes::maximize(outside, box, certes::HooMb{1000, 10}, {.threads = threads}), expected));
  CHECK(std::ranges::count(ids.read(), '\n') == 4);
  CHECK(all_end(ids));
}

TEST_CASE("run: a system call that a signal cuts short is made again") {
  struct sigaction interrupting{};
  struct sigaction old{};
  interrupting.sa_handler = [](int /*signal*/) {};
  std::array<int, 2> ends{};
  REQUIRE((::sigaction(SIGUSR1, &interrupting, &old) == 0 && ::pipe(ends.data()) == 0));
  const certes::detail::FileDescriptor from(ends[0]);
  const certes::detail::FileDescriptor to(ends[1]);
  ssize_t sent = 0;
  std::thread writer([&, reader = ::pthread_self()] {
    for (int i = 0; i < 10; ++i) {
      ::pthread_kill(reader, SIGUSR1);
      std::this_thread::sleep_for(5ms);
    }
    sent = ::write(to.get(), "x", 1);
  });
  char letter = 0;
  const ssize_t got = certes::detail::uninterrupted(::read, from.get(), &letter, sizeof letter);
  writer.join();
  ::sigaction(SIGUSR1, &old, nullptr);
  CHECK((sent == 1 && got == 1 && letter == 'x'));
}

TEST_CASE("run: a program gets each coordinate and argument as it was") {
  const auto echo = certes::process<double>(each_line("echo $x"));
  for (const double x : {0.1 + 0.2, -1e-300, 1e6, 1e100}) {
    CHECK(certes::estimate(certes::at(echo, support::point({x})), certes::FixedRuns{2}, {.threads = 1}).value == x);
  }
  const auto last = certes::process<double>(each_line("echo ${#x}"));
  CHECK(certes::estimate(certes::at(last, certes::Point::Ones(50'000)), certes::FixedRuns{2}, {.threads = 1}).value ==
        99'999);
  Program literal = each_line("[ \"$0\" = '$HOME; *' ] && echo true");
  literal.command.emplace_back("$HOME; *");
  CHECK(share(literal).value == 1);
}

TEST_CASE("run: replies are read as people's languages print them") {
  using certes::detail::parse_reply;
  using std::get;
  for (const char* yes : {"true", "True", "TRUE", "1", "1.0", "+1", "1.000000e+00"})
    CHECK(get<bool>(parse_reply(yes, true)));
  for (const char* no : {"false", "False", "0", "0.0", "-0.0"}) CHECK(!get<bool>(parse_reply(no, true)));
  CHECK((parse_reply("Undecided", false).index() == 0 && get<double>(parse_reply("-.5E1", false)) == -5));
  for (const char* bad : {"0.5", "2", "None", "1 1", "1,0", "true!"})
    CHECK_THROWS_AS(parse_reply(bad, true), certes::detail::TransientError);
  for (const char* bad : {"true", "1,5", "1e", "1e999", "-", "3 m"})
    CHECK_THROWS_AS(parse_reply(bad, false), certes::detail::TransientError);
  CHECK(share(each_line(R"(printf '\357\273\277 Tr'; sleep 0.01; printf 'ue \r\n\r\n')")).value == 1);
  CHECK(share(each_line("echo undecided")).undecided == 3);
  CHECK_CONTAINS(failure(each_line("echo NaN")), "The outcome is nan");
  for (const char* endless : {"+Inf", "-Infinity", "-nan(ind)", "+nan", "nan(0x1)", "1.#INF00", "-1.#IND", "∞"})
    CHECK_THROWS_AS(parse_reply(endless, false), std::domain_error);

  Rng rng(1);
  for (int i = 0; i < 2000; ++i) {
    std::string bytes(1, static_cast<char>(i));
    for (int word = 0; word < 8; ++word)
      bytes += std::array{"1", "0", ".", "e", "-", "\n", "\r\n", " ", "true", "inf"}[rng() % 10];
    CHECK_NOTHROW(fuzz::read_replies(bytes));
  }
}

TEST_CASE("run: a program that fails is named with what it did") {
  CHECK_CONTAINS(failure(each_line("echo division by zero >&2; exit 3")), "The program 'sh' ended with status 3");
  CHECK_CONTAINS(failure(each_line("echo division by zero >&2; exit 3")), "ended with:\ndivision by zero");
  CHECK_CONTAINS(failure(each_line("sleep 100 & kill -9 $$")), "was ended by signal 9");
  CHECK_CONTAINS(failure({.command = {"true"}}), "ended with status 0\nIts input, on each of 3 tries");
  CHECK_CONTAINS(failure(each_line(R"(printf 'Loading\033[2J\n')")), "answered 'Loading [2J', and not true, false");
  CHECK_CONTAINS(failure(each_line("cat /dev/zero")), "wrote a line of over 4096 bytes");
  CHECK_CONTAINS(failure(each_line(R"(printf '1\n0\n')")),
                 "more than one line for a simulation, or a line as it started: '0'");
  CHECK_CONTAINS(failure(each_line("echo 1; sleep 0.001; echo 0"), 100'000), "more than one line");
  for (const char* hang : {"sleep 100", "printf 1", "yes ''", "yes >&2", "exec >&- 2>&-; sleep 100"}) {
    Program program = each_line(hang);
    program.timeout = 0.1;
    const std::string message = failure(program);
    CHECK_CONTAINS(message, "gave no answer in 0.1 s");
    CHECK(message.size() < 2500);
  }
  CHECK(share(each_line("head -c 3000000 /dev/zero >&2; echo 1")).value == 1);
}

TEST_CASE("run: a program that cannot start is an error before any simulation") {
  CHECK_REFUSED("is 'no-such-simulator'; it must be an executable file", share({.command = {"no-such-simulator"}}));
  CHECK_REFUSED("The length of Program.command is 0", share({}));
  CHECK_REFUSED("Program.timeout is nan", share({.command = {"sh"}, .timeout = support::not_a_number}));
  CHECK_REFUSED("Program.retries is -1", share({.command = {"sh"}, .retries = -1}));
  const ScratchFile script("script");
  script.write("echo 1\n");
  CHECK_REFUSED("must be an executable file", share({.command = {script.path}}));
  std::filesystem::permissions(script.path, std::filesystem::perms::owner_all);
  CHECK_CONTAINS(
      support::error_of<std::runtime_error>([&] { share({.command = {script.path}, .failure_is_undecided = true}); }),
      "could not be started: Exec format error");
}

TEST_CASE("run: a failed simulation is retried with its seed and then is an error or undecided") {
  Program flaky = each_line("n=$((n + 1)); [ $n = 4 ] && exit 1; echo $((seed % 2))");
  flaky.retries = 1;
  CHECK(share(flaky, 40, 3) == share(each_line("echo $((seed % 2))"), 40));

  const ScratchFile seeds("seeds");
  Program doomed = each_line("echo $seed >>" + seeds.path + "; exit 1");
  doomed.retries = 3;
  doomed.failure_is_undecided = true;
  CHECK(share(doomed, 1).undecided == 1);
  const std::string line = std::to_string(Rng({0, certes::detail::estimation_key, 0}).seed() >> 11U) + "\n";
  CHECK(seeds.read() == line + line + line + line);
}

TEST_CASE("run: no child outlives its run or a kill of its parent") {
  const ScratchFile ids("orphans");
  const std::string note = "echo $$ $! >>" + ids.path;
  CHECK(share(each_line("echo 1", "trap '' TERM HUP; sleep 100 & " + note), 9, 3).value == 1);
  CHECK_CONTAINS(failure(each_line("echo what; sleep 100", "sleep 100 & " + note)), "answered 'what'");
  CHECK(share({.command = {"sh", "-c", note + "; read seed; echo 1; exec sleep 100"}}, 1).value == 1);
  CHECK(all_end(ids));
  CHECK(::waitpid(-1, nullptr, WNOHANG) == -1);

  // The wrapper's own child never reads its input, so it cannot see that close.
  ids.write("");
  const pid_t parent =
      support::forked([&] { return share({.command = {"sh", "-c", "sleep 100 & " + note + "; wait"}}).complete; });
  CHECK(support::soon([&] { return !ids.read().empty(); }));
  std::this_thread::sleep_for(100ms);
  ::kill(parent, SIGKILL);
  CHECK((support::status_of(parent) == -SIGKILL && all_end(ids)));
}

}  // namespace process_test
