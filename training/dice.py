"""Seeded random choices, in the words that the simulators use."""
import math
from typing import Sequence, TypeVar

import numpy as np

Option = TypeVar("Option")
NORMAL = np.random.default_rng(0).standard_normal(1 << 23, np.float32)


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
        """Cut from one long run of numbers, since making them would take longer than using them."""
        count = math.prod(shape)
        start = self.whole(0, len(NORMAL) - count)
        return NORMAL[start:start + count].reshape(shape).copy()
