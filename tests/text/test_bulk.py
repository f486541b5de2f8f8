"""The shortcuts for many values give what shaping each one would."""

import random
import re

import pytest

from foliotab.model.style import Style
from foliotab.text.fonts import FontSet
from foliotab.text.pairs import NOT_SIMPLE, PairShaper, Run
from foliotab.text.typesetter import Typesetter

from readback import system_file

KINDS = {
    "whole": lambda numbers: str(numbers.getrandbits(36)),
    "one form": lambda numbers: f"{numbers.random():.8f}",
    "signed": lambda numbers: f"{numbers.uniform(-1, 1) * 10 ** numbers.randrange(7):,.2f}",
    "bracketed": lambda numbers: f"({numbers.randrange(999)})",
    "date": lambda numbers: f"{numbers.randrange(1900, 2100)}/{numbers.randrange(1, 13)}/7 T",
    "kerned": lambda numbers: f"AV-{numbers.randrange(10**6)}Y.",
    "hex": lambda numbers: f"{numbers.getrandbits(40):010x}",
    "words": lambda numbers: "".join(numbers.choices("ffiltWAV.y 1", k=numbers.randrange(1, 9))).strip(),
    "ligature": lambda numbers: f"office-{numbers.randrange(10**6)}",
    "rare": lambda numbers: str(numbers.randrange(10**4)) + "Æé" * (numbers.random() < 0.002),
}


@pytest.fixture(params=["sans", "serif", "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"])
def style(request):
    return Style(str(system_file(request.param)) if "/" in request.param else request.param)


def batches(kind):
    numbers = random.Random(kind)
    return [[KINDS[kind](numbers) for _ in range(1500)] for _ in range(6)]


@pytest.mark.parametrize("kind", KINDS)
def test_many_values_are_shaped_as_each_would_be_alone(style, kind):
    fonts = FontSet([], "")
    font = fonts.main(style)
    shaper = fonts.bulk_shaper(font)
    for texts in batches(kind):
        widths, codes = shaper.shape(Run(texts))
        assert [min(each, NOT_SIMPLE) for each in shaper.widths(Run(texts))] == [
            min(each, NOT_SIMPLE) for each in widths
        ]
        pairs, run = PairShaper(font), Run(texts)
        for place, expected in enumerate(zip(pairs.widths(run), pairs.codes(run), strict=True)):
            if expected[0] < NOT_SIMPLE:
                assert (widths[place], codes[place]) == expected
        for text, width, code in zip(texts, widths, codes, strict=True):
            if width < NOT_SIMPLE:
                words = [font.shape(word, style.size, 0) for word in re.split("( )", text)]
                assert width == sum(word.width for word in words), text
                assert bare(code) == bare("".join(word.code for word in words)), text
            else:
                assert not text.isascii() or re.search("ff[ft]", text) or font.is_contextual


def bare(code):
    return code.replace(") ", ")").replace(")(", "").replace("()", "")


@pytest.mark.parametrize("kind", KINDS)
def test_the_widest_value_is_among_the_contenders(style, kind):
    typesetter = Typesetter(FontSet([], ""), style)

    def widest(texts):
        return max(typesetter.natural_width(text, style) for text in texts)

    for texts in batches(kind):
        width = widest(texts)
        contenders = typesetter.base.contenders(texts, width - 1)
        assert widest(contenders) == width
    assert len(contenders) < len(texts) or typesetter.base.font.is_contextual
