"""Shapes the values of a column together, and spares the work that they share.

Every shortcut here gives what `PairShaper` would, and checks on the font's own pairs that it may.
"""

from collections.abc import Sequence
from itertools import compress, repeat
from operator import contains

from foliotab.model.indexed import pick
from foliotab.text.font import Font
from foliotab.text.pairs import END, NOT_SIMPLE, UNSHAPEABLE, PairShaper, Run, interleaved

_MANY = 256
_SAMPLE = 64
_DIGITS = "0123456789"
_AS_ZERO = bytes.maketrans(_DIGITS.encode(), b"0" * 10)
_GRAIN = 8  # An advance in these fits a byte.
_PAIR_COST = 100  # Shaping a pair takes as long as measuring this many characters.
_MOST_LIGATURES = 24


class BulkShaper:
    def __init__(self, font: Font) -> None:
        self._pairs = PairShaper(font)
        self._indifferent: dict[str, bool] = {}  # Whether a character is the same beside every digit.
        self._measured = 0
        self._alphabet = END.encode()  # The characters that the next two are for.
        self._ceilings = bytearray(
            [byte != ord(END) for byte in range(256)]
        )  # In grains, and 0 only at ends.
        self._not_simple = [UNSHAPEABLE]

    def widths(self, run: Run) -> list[int]:
        widths = self._pairs.widths(run)
        if ligated := self._pairs.ligated(run, widths):
            places, again = ligated
            for place, width in zip(places, self.widths(again), strict=True):
                widths[place] = width
        return widths

    def shape(self, run: Run) -> tuple[list[int], list[str]]:
        if forms := self._forms(run):
            distinct = Run(list(dict.fromkeys(forms)), checked=True)
            known = dict(zip(distinct.texts, self._pairs.widths(distinct), strict=True))
            widths = list(pick(known, forms)) if len(forms) > 1 else [known[forms[0]]] * len(run.texts)
            codes = self._unkerned_codes(run, distinct) or self._pairs.codes(run)
        else:
            widths, codes = self._pairs.widths(run), self._pairs.codes(run)
        if ligated := self._pairs.ligated(run, widths):
            places, again = ligated
            for place, width, code in zip(places, *self.shape(again), strict=True):
                widths[place], codes[place] = width, code
        return widths, codes

    def contenders(self, texts: Sequence[str], width: int) -> Sequence[str]:
        """Leaves out texts that are no wider than `width`, or that differ from another only in digits."""
        if len(texts) < _MANY:
            return texts
        run = Run(texts)
        if forms := self._forms(run):
            return list(dict(zip(forms, texts, strict=False)).values())
        if not self._has_ceilings(run):
            return texts
        ceilings = map(sum, run.data.translate(self._ceilings).split(b"\0"))
        found = list(compress(texts, map((width // _GRAIN).__lt__, ceilings)))
        for piece in self._not_simple:
            if piece.encode() in run.data:
                found += compress(texts, map(contains, run.texts, repeat(piece)))
        return found

    def _forms(self, run: Run) -> list[str] | None:
        """The texts with zeros for digits, if that leaves few and keeps their widths. One stands for all."""
        if len(run.texts) < _MANY:
            return None
        zeroed = run.data.translate(_AS_ZERO)
        if b"0" not in zeroed or len(set(zeroed.split(END.encode(), _SAMPLE))) > _SAMPLE // 2:
            return None
        known = "".join(compress(self._indifferent, self._indifferent.values())).encode()
        others = sorted(set((END.encode() + zeroed).translate(None, known).decode()))
        if not all(map(self._is_indifferent, others)):
            return None
        first = zeroed[: len(run.texts[0]) + 1]
        return (first if zeroed == first * len(run.texts) else zeroed)[:-1].decode().split(END)

    def _is_indifferent(self, char: str) -> bool:
        if char not in self._indifferent:
            pair, chars = self._pairs.pair, _DIGITS if char == "0" else char
            advances = {(pair(digit, each)[0], pair(each, digit)[0]) for digit in _DIGITS for each in chars}
            is_simple = max(pair(char, END)[0], *map(max, advances)) < NOT_SIMPLE
            self._indifferent[char] = is_simple and len(advances) == 1
        return self._indifferent[char]

    def _unkerned_codes(self, run: Run, forms: Run) -> list[str] | None:
        """If nothing in the forms is kerned or escaped, a text's code is two bytes for each character."""
        chars = "".join(sorted({*_DIGITS, *"".join(forms.texts)}))
        glyphs = "".join([self._pairs.pair(char, END)[1] for char in chars])
        # Without a move or an escape, each character has two bytes and each text its brackets.
        plain = 2 * len(forms.data)
        if len(glyphs) != 2 * len(chars) or max(self._pairs.widths(forms)) >= NOT_SIMPLE:
            return None
        if sum(map(len, self._pairs.codes(forms))) != plain:
            return None
        halves = (bytes.maketrans(chars.encode(), glyphs[half::2].encode("latin-1")) for half in (0, 1))
        whole = interleaved(*map(run.data.translate, halves))[:-2].decode("latin-1")
        return f"({whole.replace(2 * END, f'){END}(')})".split(END)

    def _has_ceilings(self, run: Run) -> bool:
        """Whether the most that each character advances is known. It is found once that pays."""
        self._measured += len(run.data)
        if new := run.data.translate(None, self._alphabet + UNSHAPEABLE.encode()):
            alphabet = bytes(sorted({*self._alphabet, *new}))
            if len(alphabet) ** 2 * _PAIR_COST > self._measured:
                return False
            self._find_ceilings(alphabet.decode())
            self._alphabet = alphabet
        return len(self._not_simple) <= _MOST_LIGATURES

    def _find_ceilings(self, alphabet: str) -> None:
        self._not_simple = [UNSHAPEABLE]
        for char in alphabet.replace(END, ""):
            grains = {each: -(-self._pairs.pair(char, each)[0] // _GRAIN) for each in alphabet}
            self._ceilings[ord(char)] = max(1, *(each if each < 256 else 1 for each in grains.values()))
            awkward = [char + following for following, each in grains.items() if each >= 256]
            self._not_simple += [char] if char + END in awkward else awkward
