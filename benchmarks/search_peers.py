"""Other optimisers on the problems of slow_search.cpp: the median regret after 100 runs.

Arguments: that benchmark's program, which evaluates the functions; the number of seeds; and any of the peers' names.
It needs conda-forge's cma, optuna and scikit-optimize. Each peer has its default settings.
"""
import importlib
import random
import statistics
import subprocess
import sys
import warnings
from typing import Any, Callable

BUDGET = 100
Place = list[float]  # in the unit cube
Cost = Callable[[Place], float]


def tpe(cost: Cost, dimensions: int, seed: int) -> Place:
    optuna = importlib.import_module("optuna")
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed))
    study.optimize(lambda trial: cost([trial.suggest_float(str(i), 0, 1) for i in range(dimensions)]), BUDGET)
    return [study.best_params[str(i)] for i in range(dimensions)]


def cma(cost: Cost, dimensions: int, seed: int) -> Place:
    options = {"bounds": [0, 1], "seed": seed, "verbose": -9}
    strategy = importlib.import_module("cma").CMAEvolutionStrategy([0.5] * dimensions, 0.25, options)
    for _ in range(BUDGET // strategy.popsize):
        places = strategy.ask()
        strategy.tell(places, [cost(list(place)) for place in places])
    return list(strategy.result.xfavorite)


def skopt(cost: Cost, dimensions: int, seed: int) -> Place:
    """Its answer is the minimum of its model, which under noise is better than its best run."""
    module: Any = importlib.import_module("skopt")
    result = module.gp_minimize(cost, [(0.0, 1.0)] * dimensions, n_calls=BUDGET, random_state=seed)
    return list(module.expected_minimum(result, random_state=seed)[0])


def main() -> None:
    warnings.simplefilter("ignore")
    peers = [peer for peer in (tpe, cma, skopt) if peer.__name__ in sys.argv[3:] or len(sys.argv) == 3]
    with subprocess.Popen([sys.argv[1], "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdin and server.stdout
        requests, answers = server.stdin, server.stdout
        problems = [line.strip().split(",") for line in iter(answers.readline, "\n")]
        print("| Function |", " | ".join(peer.__name__ for peer in peers), "|\n|---|" + "---|" * len(peers))
        for index, (name, dimensions, noise) in enumerate(problems):
            def regret(place: Place) -> float:
                print(index, *(float(fraction) for fraction in place), file=requests, flush=True)
                return float(answers.readline())

            def median(peer: Callable[[Cost, int, int], Place]) -> float:
                rng = random.Random(index)
                return statistics.median(
                    regret(peer(lambda place: regret(place) + rng.gauss(0, float(noise)), int(dimensions), seed))
                    for seed in range(1, int(sys.argv[2]) + 1))

            print(f"| {name} |", " | ".join(f"{median(peer):.2g}" for peer in peers), "|", flush=True)


main()
