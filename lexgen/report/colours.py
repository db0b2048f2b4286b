"""A colour of its own for each token type."""

from __future__ import annotations

from typing import NamedTuple

# The first are as far apart as hues can be. None is near red, which is kept for errors.
_FIRST_HUES = (215, 135, 285, 35, 180, 320, 70)
_LOWEST_HUE, _HUE_RANGE = 25, 305
_GOLDEN_SECTION = 0.6180339887  # Steps of this share of a range never meet, and spread evenly.
_TONES = ((85, 0), (85, 14), (35, 8), (60, 21))


class Colour(NamedTuple):
    hue: float
    saturation: int
    shift: int  # How much its lightness differs from that of the palest tone, away from the page's.


def palette(count: int) -> list[Colour]:
    """Each hue of the first few comes in every tone. After those, new hues fill the gaps."""
    first = [Colour(hue, *tone) for tone in _TONES for hue in _FIRST_HUES]
    later = (
        Colour(
            round(_LOWEST_HUE + _HUE_RANGE * (n * _GOLDEN_SECTION % 1), 2), 45 + n % 7 * 9, n % 23
        )
        for n in range(count - len(first))
    )
    return [*first, *later][:count]
