"""Shares room among text columns so that the table gets short."""

from collections.abc import Sequence
from itertools import permutations

from foliotab.measure.widths.width_ranges import WidthRange

_TRIALS = 600
_FREAK_WEIGHT = 0.1  # A freak cell's lines count this much, so that it does not starve the other columns.


def spread(amount: int, weights: Sequence[float]) -> list[int]:
    """Divide an amount by weight, into whole numbers that add up to it."""
    total = sum(weights)
    if not total:
        return [0] * len(weights)
    shares = [int(amount * weight / total) for weight in weights]
    shares[max(range(len(weights)), key=weights.__getitem__)] += amount - sum(shares)
    return shares


def share_room(
    needs: Sequence[WidthRange], floors: Sequence[int], room: int, rows_per_sample: float, most_lines: int
) -> list[int]:
    """Widths from each column's floor up to its natural width that add up to no more than `room`."""
    widths = _by_amount_of_text(needs, floors, room)
    flexible = [index for index, need in enumerate(needs) if need.natural > floors[index]]
    if len(flexible) < 2:
        return widths
    lines = _LineCount(needs, flexible, rows_per_sample, most_lines)
    best = lines.total(widths)
    step, trials = (room - sum(floors)) // 4, 0
    while step > room // 200 and trials < _TRIALS:
        improved = False
        for giver, taker in permutations(flexible, 2):
            amount = min(step, widths[giver] - floors[giver], needs[taker].natural - widths[taker])
            if amount <= 0 or trials >= _TRIALS:
                continue
            trial = list(widths)
            trial[giver] -= amount
            trial[taker] += amount
            trials += 1
            if (total := lines.total(trial)) < best:
                widths, best, improved = trial, total, True
        if not improved:
            step //= 2
    return widths


def _by_amount_of_text(needs: Sequence[WidthRange], floors: Sequence[int], room: int) -> list[int]:
    """A first guess: widths in proportion to the mean length of the text."""
    means = [
        1 + sum(min(each.natural, need.freakish) for each in need.sample if each) / max(1, len(need.sample))
        for need in needs
    ]

    def at(scale: float) -> list[int]:
        return [
            max(floor, min(need.natural, int(mean * scale)))
            for need, floor, mean in zip(needs, floors, means, strict=True)
        ]

    low, high = 0.0, float(room)
    for _ in range(64):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(at(middle)) <= room else (low, middle)
    return at(low)


class _LineCount:
    """Estimates the lines of the whole table from the sample."""

    def __init__(
        self, needs: Sequence[WidthRange], flexible: list[int], rows_per_sample: float, most_lines: int
    ) -> None:
        self._needs = needs
        self._flexible = flexible
        self._rows_per_sample = rows_per_sample
        self._most_lines = most_lines
        self._known: dict[tuple[int, int], tuple[list[float], float]] = {}

    def total(self, widths: Sequence[int]) -> float:
        counts, penalties = zip(
            *(self._column(index, widths[index]) for index in self._flexible), strict=True
        )
        return float(sum(map(max, *counts)) * self._rows_per_sample + sum(penalties))

    def _column(self, index: int, width: int) -> tuple[list[float], float]:
        if (index, width) not in self._known:
            need = self._needs[index]
            counts = [
                1 + (each.lines(width) - 1) * (_FREAK_WEIGHT if each.natural > need.freakish else 1)
                if each
                else 1
                for each in need.sample
            ]
            # The widest cell may be missing from the sample, but its row must still fit a frame.
            overflow = max(0, need.widest.lines(width) - self._most_lines) if need.widest else 0
            penalty = overflow * self._rows_per_sample * len(counts) + sum(counts) / 1000
            self._known[index, width] = counts, penalty
        return self._known[index, width]
