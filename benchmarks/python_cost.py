"""What the certes command adds to each run of a Python function. Its argument is the command."""
import importlib.util
import random
import subprocess
import sys
import time
from typing import Callable

SAMPLES = [i / 7 for i in range(1000)]


def answers(x: float) -> bool:
    return random.random() < x


def answers_with_numpy(x: float) -> bool:
    """Once NumPy is imported, it too is seeded for each run."""
    if "numpy" not in sys.modules:
        importlib.import_module("numpy")
    return random.random() < x


def records(x: float) -> dict[str, list[float]]:
    return {"time": SAMPLES, **{name: [x + random.random(), *SAMPLES[1:]] for name in "abcde"}}


def least_seconds(task: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        began = time.perf_counter()
        task()
        times.append(time.perf_counter() - began)
    return min(times)


def measure(function: Callable[[float], object], runs: int, flags: list[str], goal: int) -> None:
    def through_command(count: int, processes: int) -> float:
        line = [sys.argv[1], "estimate", "--python", f"{__file__}:{function.__name__}", "--interpreter", sys.executable,
                "--range=x=0.5", "--strategy=fixed-runs", f"--budget={count}", f"--processes={processes}", *flags]
        return least_seconds(lambda: subprocess.run(line, check=True, stdout=subprocess.DEVNULL))

    def bare_loop() -> None:
        for _ in range(runs):
            function(0.5)

    bare = least_seconds(bare_loop)
    for processes in (1, 2):
        added = through_command(runs + 100, processes) - through_command(100, processes) - bare
        print(f"{function.__name__}, {processes} at once: {1e6 * added / runs:.1f} µs more a run  goal: {goal}")


if __name__ == "__main__":
    measure(answers, 30_000, [], 30)
    if importlib.util.find_spec("numpy"):
        measure(answers_with_numpy, 30_000, [], 30)
    measure(records, 1500, ["--formula", "G a > 0"], 1000)
