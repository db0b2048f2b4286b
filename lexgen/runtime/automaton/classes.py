"""From characters to symbols"""

from __future__ import annotations

from bisect import bisect_right as _bisect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class _Classes:
    def __init__(self, tables: dict[str, Any]) -> None:
        other = tables["classes"].index("")
        from_here = {0: other}
        for symbol, ranges in enumerate(tables["classes"]):
            for low, _, high in (span.partition("-") for span in ranges.split()):
                from_here[int(low, 16)] = symbol
                from_here.setdefault(int(high or low, 16) + 1, other)
        self.bounds = sorted(from_here)  # The code points at which the class changes.
        self.symbol_from = [from_here[bound] for bound in self.bounds]
        self.is_wide = len(tables["classes"]) > 256  # only: wide
        self.low = bytes(self.symbol_of(point) & 0xFF for point in range(256))
        self.splits_unicode = any(0x80 < each <= 0x10FFFF for each in self.bounds)  # only: unicode
        mixed = {bound >> 8 for bound in self.bounds if bound & 0xFF}  # only: unicode
        self.uniform = bytes(block for block in range(256) if block not in mixed)  # only: unicode
        firsts = (0 if n in mixed else self.symbol_of(n << 8) for n in range(256))  # only: unicode
        self.of_uniform = bytes(symbol & 0xFF for symbol in firsts)  # only: unicode
        self.blocks = {0: self.low}  # The symbols of each block, once it is met.  # only: unicode

    def symbol_of(self, point: int) -> int:
        return int(self.symbol_from[_bisect(self.bounds, point) - 1])

    def classify(self, text: Any) -> Any:
        if isinstance(text, bytes):  # only: bytes
            return bytearray(text).translate(self.low)
        if self.is_wide:  # only: wide
            symbols = {char: self.symbol_of(ord(char)) for char in set(text)}
            return list(map(symbols.__getitem__, text))
        if text.isascii():
            return bytearray(text, "ascii").translate(self.low)
        if self.splits_unicode:  # only: unicode
            return self._classify_by_blocks(text)
        # All characters beyond ASCII are in one class, so the first byte of each stands for it.
        later_bytes = bytes(range(0x80, 0xC0))
        return bytearray(text, "utf-8", "surrogatepass").translate(self.low, later_bytes)

    def _classify_by_blocks(self, text: str) -> bytearray:  # only: unicode
        """Avoids a slow loop over the characters. Most blocks of 256 code points have one symbol,
        so the high bytes translate at once. For each other block, all low bytes are translated, and
        a mask, held in a long integer, picks the characters of that block.
        """
        units, width = bytearray(text, "utf-16-le", "surrogatepass"), 2
        if len(units) > 2 * len(text):
            units, width = bytearray(text, "utf-32-le", "surrogatepass"), 4
        cells, blocks = units[0::width], units[1::width]
        vector = int.from_bytes(blocks.translate(self.of_uniform), "big")
        mixed = blocks.translate(None, self.uniform)
        while mixed:
            block, mixed = mixed[0], mixed.translate(None, bytes(mixed[:1]))
            if block not in self.blocks:
                self.blocks[block] = bytes(self.symbol_of(block << 8 | n) for n in range(256))
            share = blocks.translate(bytes(block) + b"\xff" + bytes(255 - block))
            found = cells.translate(self.blocks[block])
            vector |= int.from_bytes(share, "big") & int.from_bytes(found, "big")
        symbols, at = bytearray(vector.to_bytes(len(text), "big")), -1
        is_beyond = units[2::4].translate(b"\0" + b"\1" * 255) if width == 4 else b""
        while (at := is_beyond.find(1, at + 1)) >= 0:  # The few beyond U+FFFF go one by one.
            symbols[at] = self.symbol_of(ord(text[at]))
        return symbols
