"""Guesses the encoding of words that are not UTF-8."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from contextlib import suppress

_WESTERN = (
    "àâæçéèêëîïôœùûü",
    "äöüßé",
    "áéíñóúü",
    "áàâãçéêíóôõú",
    "àèéìòù",
    "æøåäöé",
    "áðéíóúýþæö",
    "àçéèíïóòúü",
)
_CENTRAL = ("áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "áéíóöőúüű", "čćđšž", "ăâîşţ")
# The letters past ASCII of each language that an encoding serves. The likeliest encoding comes first.
_ALPHABETS = {
    "cp1252": (*_WESTERN, "äöõüšž"),
    "cp1250": _CENTRAL,
    "mac_roman": _WESTERN,
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž", "äöõüšž"),
    "iso8859_2": _CENTRAL,
    "cp1254": ("çğıİöşüâ",),
    "cp850": _WESTERN,
}
_HEAD_START = 0.02  # That of an encoding over the next, in the share of characters that are out of place.
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866"]
_ORDINARY_SIGNS = "€£¥°§µ©®™±×·«»‘’“”„–—…•½¼¾²³º¿¡\u00a0"
# Chinese and Korean encodings use the same bytes, but Chinese read as Korean gives rare syllables.
_USUAL_HANGUL = (
    "가각간감강개객거건검것게격견결경계고곡공과관광교구국군권규그근금급기길김나날남내너네년노농는능니다단달담당"
    "대더데도독동되된두드들등디라락란람랑래량러레력련령로록론료루류률르른를름리린림마만말망매머메면명모목무문물"
    "미민바박반발방배백버번법베변별병보복본부북분불브비사산삼상새색생서석선설성세소속손송수순술스습승시식신실심"
    "아안액야약양어언업없에여역연열영예오온와외요용우운울원월위유육윤율으은을음의이익인일임입있자작잔장재저적전"
    "점정제조족종좌주준중증지직진질집차참창책처천철청체초총최추축출충취치카커코크타탁태터테토통투트특파판패페편"
    "평포표품프피필하학한할함합항해했행향험현협형호홍화확환활황회효후희"
)


def guess_code_page(sample: bytes) -> str:
    high = len(re.findall(rb"[\x80-\xff]", sample))
    lone = len(re.findall(rb"(?<![\x80-\xff])[\x80-\xff](?![\x80-\xff])", sample))
    shares = {name: _usual_share(sample, name, is_usual) for name, is_usual in _EAST_ASIAN.items()}
    asian = max(shares, key=shares.__getitem__)
    if shares[asian] > 0.85 and 2 * lone < high:
        return asian
    texts = {name: sample.decode(name, "replace") for name in _ALPHABETS}
    oddness = {name: _oddness(text) for name, text in texts.items()}
    misfit = {
        name: oddness[name] + _foreign_share(texts[name], alphabets) / 2 + place * _HEAD_START
        for place, (name, alphabets) in enumerate(_ALPHABETS.items())
    }
    latin = min(misfit, key=misfit.__getitem__)
    if oddness[latin] < 0.3:
        return latin
    if shares[asian] > 0.7:
        return asian
    from charset_normalizer import from_bytes

    repeated = b" ".join([sample] * (1 + 2000 // len(sample)))
    found = from_bytes(repeated, cp_isolation=[*_OTHER_SCRIPTS, *_EAST_ASIAN]).best()
    return found.encoding if found else latin


def _within(encoding: str, *ranges: tuple[int, int]) -> Callable[[str], bool]:
    """The national standards put their signs and their frequent characters in blocks of their own."""

    def is_usual(char: str) -> bool:
        with suppress(UnicodeError):
            code = int.from_bytes(char.encode(encoding))
            return any(first <= code <= last for first, last in ranges)
        return False

    return is_usual


def _is_usual_korean(char: str) -> bool:
    return char in _USUAL_HANGUL


_EAST_ASIAN = {
    "cp949": _is_usual_korean,
    "gb18030": _within("gb2312", (0xA1A1, 0xA3FE), (0xB0A1, 0xD7FE)),
    "cp932": _within("cp932", (0x8140, 0x8396), (0x889F, 0x9872)),
    "euc_jp": _within("euc_jp", (0xA1A1, 0xA5FE), (0xB0A1, 0xCFD3)),
    "big5": _within("big5", (0xA140, 0xC67E)),
}


def _usual_share(sample: bytes, encoding: str, is_usual: Callable[[str], bool]) -> float:
    counts = Counter(char for char in sample.decode(encoding, "replace") if not char.isascii())
    share = sum(count for char, count in counts.items() if is_usual(char)) / max(1, counts.total())
    # All Korean is usual Chinese too, and few syllables are listed, so a good half of them settles it.
    return share + 0.45 if encoding == "cp949" and counts.total() > 2 and share > 0.55 else share


def _foreign_share(text: str, alphabets: tuple[str, ...]) -> float:
    """The share of the letters past ASCII that the best of these alphabets lacks."""
    counts = Counter(char for char in text if char.isalpha() and not char.isascii() and char not in "µºª")
    foreign = (
        sum(count for char, count in counts.items() if char not in alphabet + alphabet.upper())
        for alphabet in alphabets
    )
    return min(foreign) / max(1, counts.total())


def _oddness(text: str) -> float:
    """The share of the characters past ASCII that would be out of place in a language with Latin letters."""
    odd, total = 0.0, 0
    for index, char in enumerate(text):
        if char.isascii():
            continue
        before, after = text[max(0, index - 2) : index].rjust(2), text[index + 1 : index + 2]
        total += 1
        if unicodedata.category(char) in ("Ll", "Lu") and char not in "ƒﬁﬂµ":
            odd += not (before[0].isascii() or before[1].isascii()) or (
                char.isupper() and before[1].islower()
            )
            odd += char.isupper() and before[1].isupper() and after.islower()
            odd += char.islower() and char != "ß" and before.isupper() and after.isupper()
            odd += (char in "ðþÐÞÿŸ" or (char in "ŽžŠš" and bool(re.search("[a-z]", before)))) / 4
        else:
            within_word = before[1].isalpha() and after.isalpha()
            odd += char not in _ORDINARY_SIGNS or (within_word and char not in "’–—\u00a0")
    return odd / max(1, total)
