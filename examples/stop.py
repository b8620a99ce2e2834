# stop.py
import random


def stop(speed: float) -> dict[str, list[float]]:
    reaction = random.gauss(1, 0.15)  # then the car brakes at 7 m/s², 60 m from a wall
    times = [i / 20 for i in range(int(20 * (reaction + speed / 7)))]
    return {"time": times, "gap": [60 - speed * t + 3.5 * max(0, t - reaction) ** 2 for t in times]}
