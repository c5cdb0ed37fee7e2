"""Seeded random choices, in the words that the simulators use."""
from typing import Sequence, TypeVar

import numpy as np

Option = TypeVar("Option")


class Dice:
    def __init__(self, *seed: int) -> None:
        self.generator = np.random.default_rng(seed)

    def chance(self, share: float) -> bool:
        return bool(self.generator.random() < share)

    def between(self, low: float, high: float) -> float:
        return float(self.generator.uniform(low, high))

    def log_between(self, low: float, high: float) -> float:
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def whole(self, low: int, high: int) -> int:
        """Both ends are included."""
        return int(self.generator.integers(low, high + 1))

    def pick(self, options: Sequence[Option], shares: Sequence[float] = ()) -> Option:
        odds = np.divide(shares, sum(shares)) if shares else None
        return options[self.generator.choice(len(options), p=odds)]

    def normal(self, *shape: int) -> np.ndarray:
        return self.generator.standard_normal(shape, np.float32)
