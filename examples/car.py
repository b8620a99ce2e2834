"""An emergency stop, 60 m behind an obstacle, for the certes command. The driver's reaction time is random."""
import random


def drive(speed: float, grip: float) -> dict[str, list[float]]:
    reaction = random.gauss(1, 0.15)
    run = {"time": [0.0], "gap": [60.0], "speed": [speed]}
    while speed > 0:
        slower = max(0.0, speed - 0.05 * 9.81 * grip) if run["time"][-1] >= reaction else speed
        run["gap"].append(run["gap"][-1] - 0.05 * (speed + slower) / 2)
        run["time"].append(len(run["time"]) / 20)
        run["speed"].append(slower)
        speed = slower
    return run
