"""A measured number with its interval, and how intervals combine."""

from dataclasses import dataclass, replace
from math import exp, hypot, inf, isnan, log, nan
from statistics import NormalDist

_WIDENING = NormalDist().inv_cdf(0.9995) / NormalDist().inv_cdf(0.975)
_WIDENING_WITH_NO_ERRORS = log(0.0005) / log(0.025)  # from the Poisson probability of seeing none
_LARGEST_EXPONENT = 700  # beyond it, exp raises; a rate from one or two trials can get there


class MissingError(LookupError):
    """The series do not hold what a measurement needs."""


@dataclass(frozen=True)
class Estimate:
    """A value in [low, high]. What the counts cannot resolve has a NaN value, and infinite ends if open."""

    value: float = nan
    low: float = -inf
    high: float = inf

    @classmethod
    def exact(cls, value: float) -> "Estimate":
        return cls(value, value, value)

    @property
    def resolved(self) -> bool:
        return not isnan(self.value)

    def __sub__(self, other: "Estimate") -> "Estimate":
        """Independent errors add in quadrature, each side by itself (Zou and Donner's MOVER)."""
        if not (self.resolved and other.resolved):
            return Estimate(nan, self.low - other.high, self.high - other.low)
        value = self.value - other.value
        return Estimate(
            value,
            value - hypot(self.value - self.low, other.high - other.value),
            value + hypot(self.high - self.value, other.value - other.low),
        )

    def __truediv__(self, other: "Estimate") -> "Estimate":
        return (self.log() - other.log()).exp()

    def __neg__(self) -> "Estimate":
        return Estimate(-self.value, -self.high, -self.low)

    def log(self) -> "Estimate":
        return Estimate(
            log(self.value) if self.value > 0 else nan,
            log(self.low) if self.low > 0 else -inf,
            log(self.high) if self.high > 0 else inf,
        )

    def exp(self) -> "Estimate":
        ends = (self.value, self.low, self.high)
        return Estimate(*(inf if end > _LARGEST_EXPONENT else exp(end) for end in ends))

    def widened(self) -> "Estimate":
        """The 99.9 % interval of an error rate, from its 95 % one."""
        if not self.value > 0:
            return replace(self, low=0.0, high=self.high * _WIDENING_WITH_NO_ERRORS)
        logs = self.log()
        low, high = (logs.value + _WIDENING * (end - logs.value) for end in (logs.low, logs.high))
        return replace(Estimate(logs.value, low, high).exp(), value=self.value)
