"""The command as release 1.0 offered it: at its old path, with its flags and its line protocol."""
import math
import os
import signal
import time

import command

BRAKING = "-- python3 examples/braking.py"
AT = "--range speed=20 --range grip=0.55"
OVERRUNS = math.erfc(((60 - 400 / (2 * 9.81 * 0.55)) / 20 - 1) / 0.15 / math.sqrt(2)) / 2


class LineProtocol(command.Case):
    program = command.BUILD / "examples/command_line"

    def test_a_search_and_a_map_write_pages(self):
        self.ask(f"maximize --range speed=10:20 --range grip=0.55:0.9 --budget 2000 --output a.html {BRAKING}", 0)
        ranges = "--range speed=10:35 --range grip=0.3:0.9"
        self.ask(f"map {ranges} --budget 40 --batch 10 --points 21 --output b.html {BRAKING} --margin", 0)
        for page in ("a.html", "b.html"):
            self.assertIn("<svg", self.read(page))

    def test_an_estimate_holds_the_exact_value_and_resumes_on_other_processes(self):
        line = f"estimate {AT} --half-width 0.03 --confidence 0.999999 --journal j --output e.json"
        self.ask(f"{line} --processes 3 {BRAKING}", 0)
        first = self.saved("e.json")
        self.assertTrue(first["lower"] < OVERRUNS < first["upper"])
        self.ask(f"{line} --processes 1 {BRAKING}", 0, "reused from the journal")
        self.assertEqual(self.saved("e.json")["upper"], first["upper"])
        self.ask(f"{line} {BRAKING} --other", 3, "model_version")

    def test_the_least_margin_is_at_a_corner(self):
        ranges = "--range speed=10:20 --range grip=0.5:0.9"
        self.ask(f"minimize --number {ranges} --budget 3000 --output m.json {BRAKING} --margin", 0, "speed = ")
        speed, grip = self.saved("m.json")["point"]
        self.assertTrue(speed > 19 and grip < 0.55)

    def test_exit_statuses_differ(self):
        self.ask(f"decide --at-least 0.1 {AT} {BRAKING}", 0, "holds")
        self.ask(f"decide --at-most 0.1 {AT} {BRAKING}", 1, "fails")
        self.ask("decide --at-most 0.5 -- sh -c 'while read seed; do echo undecided; done'", 2, "undecided")
        self.ask(f"estimate --half-width 0.00001 --time-limit 0.2 {AT} {BRAKING}", 2, "cut short")
        self.ask("--help", 0, "Exit status")
        for line, words in [
            (f"decide {AT} {BRAKING}", "--at-least"),
            ("estimate -- no-such-program", "no-such-program"),
            (f"estimate --range speed=20 {BRAKING}", "not enough values"),
            (f"estimate --range speed {BRAKING}", "name=value"),
            (f"maximize --range speed=1,5:2 {BRAKING}", "1,5:2"),
            (f"maximize --range speed=2:1 {BRAKING}", "low end first"),
            (f"maximize --range speed=1: {BRAKING}", "neither"),
            (f"estimate {AT} --output e.txt {BRAKING}", "must end in"),
            (f"estimate {AT} --output nowhere/e.json {BRAKING}", "No such file or directory"),
        ]:
            self.ask(line, 3, words)

    def test_a_signal_gives_the_answer_so_far(self):
        for count, signals in enumerate([[signal.SIGINT], [signal.SIGINT, signal.SIGINT], [signal.SIGTERM]]):
            journal = self.folder / f"j{count}"
            with self.start(f"estimate --half-width 0.00001 --journal {journal} {AT} {BRAKING}") as run:
                while run.poll() is None and (not journal.exists() or journal.stat().st_size < 2000):
                    time.sleep(0.01)
                for each in signals:
                    run.send_signal(each)
                self.assertIn("with 99% confidence", run.communicate()[0])
            self.assertEqual(run.returncode, 2)

    def test_an_output_that_cannot_be_written_is_found_before_the_run(self):
        (self.folder / "kept.json").touch(0o444)
        for output in ("kept.json", "/proc/e.json"):
            self.ask(f"estimate --output {output} -- sh -c 'touch started'", 3, f"Cannot write {output}")
        self.assertFalse((self.folder / "started").exists())

    def test_an_output_that_fails_late_costs_no_other(self):
        (self.folder / "gone").mkdir()
        program = "sh -c 'rm -rf gone; while read seed; do echo 1; done'"
        self.ask(f"estimate --output gone/e.json --output e.json -- {program}", 3, "with 99% confidence")
        self.assertEqual(self.saved("e.json")["value"], 1)

    def test_an_answer_that_cannot_be_printed_is_an_error_and_is_still_saved(self):
        unread, pipe = os.pipe()
        os.close(unread)
        with open("/dev/full", "w") as full, open(pipe, "w") as closed:
            for name, stream in (("full.json", full), ("closed.json", closed)):
                with self.start(f"estimate --half-width 0.1 --output {name} {AT} {BRAKING}", stream, stream) as run:
                    self.assertEqual(run.wait(), 3)
                self.assertGreater(self.saved(name)["upper"], 0)


command.main()
