"""A model with the members of HooVer's classes, and the function that lets the certes command run it."""
import math
import random


class RandomMotion:
    k = 10

    def transition(self, state: list[float]) -> list[float]:
        return [coordinate + random.gauss(0, 0.1) for coordinate in state]

    def is_unsafe(self, state: list[float]) -> bool:
        return math.hypot(*state) > 4


def fails(east: float, north: float) -> bool:
    model = RandomMotion()
    state = [east, north]
    for _ in range(model.k):
        if model.is_unsafe(state):
            return True
        state = model.transition(state)
    return bool(model.is_unsafe(state))
