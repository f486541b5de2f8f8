"""Puts text in the order of a dictionary: by letters, then by accents, then by case."""

import re
import unicodedata
from functools import cache

_PLAIN_LETTERS = {
    "ß": "ss",
    "æ": "ae",
    "œ": "oe",
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ð": "d",
    "þ": "th",
    "ı": "i",
}
# For each language, its own letters, each after the one before it.
_ALPHABETS = {
    "sv fi": "z å ä ö",
    "da nb nn no": "z æ ø å",
    "es gl": "n ñ",
    "cs": "c č, h ch, r ř, s š, z ž",
    "sk": "a ä, c č, h ch, o ô, s š, z ž",
    "sl hr bs": "c č ć, d đ, s š, z ž",
    "pl": "a ą, c ć, e ę, l ł, n ń, o ó, s ś, z ź ż",
    "tr az": "c ç, g ğ, h ı, o ö, s ş, u ü",
    "ro": "a ă â, i î, s ș, t ț",
    "hu": "o ö, u ü",
    "et": "s š z ž, w õ ä ö ü",
    "lt": "c č, i y, s š, z ž",
    "lv": "c č, g ģ, k ķ, l ļ, n ņ, s š, z ž",
    "is": "a á, d ð, e é, i í, o ó, u ú, y ý, z þ æ ö",
    "ru bg": "и й",
    "uk": "г ґ, е є, и і ї й",
}
_MARKS = re.compile("[\u0300-\u036f]")
_AFTER_ALL = 0x10FF00  # Of code points that no text has, one after a letter sorts after all words with that.


class Collation:
    def __init__(self, language: str) -> None:
        self._letters = _PLAIN_LETTERS | _own_letters(language)
        self._pattern = re.compile("|".join(sorted(self._letters, key=len, reverse=True)))

    def key(self, text: str) -> bytes:
        lower = unicodedata.normalize("NFC", text.strip()).lower()
        letters = self._pattern.sub(lambda match: self._letters[match[0]], lower)
        if not letters.isascii():
            letters = _MARKS.sub("", unicodedata.normalize("NFKD", letters))
        accents = unicodedata.normalize("NFD", lower)
        return f"{letters}\0{accents}\0{text.strip().swapcase()}".encode(errors="surrogatepass")


@cache
def _own_letters(language: str) -> dict[str, str]:
    runs = next((runs for names, runs in _ALPHABETS.items() if language in names.split()), "")
    return {
        letter: first + chr(_AFTER_ALL + place)
        for first, *later in (run.split() for run in runs.split(",") if run)
        for place, letter in enumerate(later)
    }
