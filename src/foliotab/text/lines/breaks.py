"""Where text may break, other than at spaces."""

from collections.abc import Callable
from functools import cache, lru_cache

from foliotab.errors import FoliotabError, unknown
from foliotab.model.patterns import lazy_pattern

SOFT_HYPHEN = "\u00ad"
BREAKING_CHARACTERS = frozenset("-/,;\u2010\u2013\u2014\u200b")  # A natural break follows one of these.
_SHORT_PHRASE = 3  # In characters. A text that is no longer is one word.
SHORTEST_START, SHORTEST_END = 2, 3  # The letters that stay together before and after a hyphen.
_REMEMBERED_WORDS = 4096
Hyphenator = Callable[[str], list[int]]

_LETTER = r"[^\W\d_]"
# Digits never qualify, so that dates, ranges and codes stay whole.
_NATURAL = lazy_pattern(
    rf"(?<={_LETTER}{{2}}[-/\u2010\u2013])(?={_LETTER}{{3}})|(?<=\w[,;\u2014])(?={_LETTER}{{2}})|(?<=\u200b)(?=.)"
)
_SEAMS = lazy_pattern(
    r"(?<=[^\W_][_/\\&?=])(?=[^\W_])|(?<=\w[-.,:;])(?=[^\W\d_])|(?<=[a-z]{3})(?=[A-Z][a-z])"
)
_UNSPACED = lazy_pattern(
    "[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u2e80-\ua4cf\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff]"
)
_SYLLABIC = lazy_pattern(rf"\W*({_LETTER}{{5,60}})\W*")


def natural_breaks(word: str) -> list[int]:
    """Offsets where any line may break: after a hyphen, dash, slash or comma between letters."""
    return [match.end() for match in _NATURAL.finditer(word)]


def seams(word: str) -> list[int]:
    """Offsets for a word that is too long for its column: the joints of names and addresses."""
    return [match.end() for match in _SEAMS.finditer(word)]


def hyphen_breaks(word: str, hyphenator: Hyphenator | None) -> list[int]:
    """Offsets where a break adds a hyphen. The author's soft hyphens overrule the dictionary."""
    if SOFT_HYPHEN in word:
        return [offset + 1 for offset, char in enumerate(word[:-1]) if char == SOFT_HYPHEN]
    match = hyphenator and _SYLLABIC.fullmatch(word)
    return [match.start(1) + offset for offset in hyphenator(match[1])] if hyphenator and match else []


def has_unspaced_script(text: str) -> bool:
    return not text.isascii() and bool(_UNSPACED.search(text))


def unspaced_words(text: str) -> list[str]:
    """Divide text in a script that is written without spaces."""
    from icu4py.breakers import LineBreaker

    words = list(LineBreaker(text, "und"))
    # A lone character makes a poor line.
    if len(words) > 1 and len(words[-1]) == 1:
        words[-2:] = ["".join(words[-2:])]
    return ["".join(words)] if len(text) <= _SHORT_PHRASE else words


def graphemes(text: str) -> list[str]:
    if max(text, default="") < "\u0300":
        return list(text)
    from icu4py.breakers import CharacterBreaker

    return list(CharacterBreaker(text, "und"))


@cache
def find_hyphenator(language: str) -> Hyphenator:
    import pyphen

    name = pyphen.language_fallback("en_US" if language == "en" else language)
    if name is None:
        error = unknown("language", language, pyphen.LANGUAGES)
        raise FoliotabError(error.cause, error.remedy, "hyphenate")
    dictionary = pyphen.Pyphen(lang=name, left=SHORTEST_START, right=SHORTEST_END, cache=False)

    @lru_cache(_REMEMBERED_WORDS)
    def positions(word: str) -> list[int]:
        dictionary.hd.cache.clear()  # Pyphen would remember every word for good.
        # A position with data also changes the spelling, which would change the user's text.
        return [int(position) for position in dictionary.positions(word) if not position.data]

    return positions
