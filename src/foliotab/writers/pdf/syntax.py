"""Numbers and colours, as operators take them."""

from functools import lru_cache

from foliotab.model.colors import Color
from foliotab.model.lengths import PT


@lru_cache(maxsize=4096)
def decimal(length: int, places: int = 3) -> str:
    """A length in points."""
    return f"{length / PT:.{places}f}".rstrip("0").rstrip(".")


@lru_cache(maxsize=1024)
def components(color: Color) -> str:
    return " ".join(f"{round(channel / 255, 3):g}" for channel in color)
