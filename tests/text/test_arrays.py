"""The array route gives the glyphs, advances and lines that the word-by-word route gives."""

import random
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from foliotab.model.glyphs import GlyphRun
from foliotab.model.style import Style
from foliotab.text.fonts.font_set import FontSet
from foliotab.text.lines.arrays import break_texts
from foliotab.text.typesetter import Typesetter

from readback import system_file

DEJAVU = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
KINDS = {
    "signed": lambda rng: f"{rng.uniform(-1, 1) * 10 ** rng.randrange(7):,.2f}",
    "kerned": lambda rng: f"AV-{rng.randrange(10**6)}Y. (T)",
    "hex": lambda rng: f"{rng.getrandbits(40):010x}",
    "ligatures": lambda rng: "".join(rng.choices("ffiltWAV.y 1", k=rng.randrange(9))),
    "accents": lambda rng: "".join(rng.choices("éášŁłčüTVfaß’ ", k=rng.randrange(12))),
    "greek": lambda rng: "".join(rng.choices("ΤΑΥΓαάλο ", k=rng.randrange(12))),
    "cyrillic": lambda rng: "".join(rng.choices("ГТУАдлоё ", k=rng.randrange(12))),
}
WORDS = ["a", "To", "office", "Avenue", "Zoë", "No.1", "3/F,", "well-known", "and/or", "x,yz", "", "W" * 14]


@pytest.fixture(params=["sans", "serif", DEJAVU])
def typesetter(request):
    return Typesetter(FontSet(), Style(system_file(request.param) if "/" in request.param else request.param))


def by_arrays(typesetter, texts, room=10**12, align="left"):
    """For each text its lines of glyphs with their advances, or None if it is left to the other route."""
    pen = typesetter.base
    lines, left = break_texts(
        pen.shape_all(texts), pen.run_style, room, align == "justify", bool(typesetter.hyphenator)
    )
    glyphs = list(zip(lines.glyphs.tolist(), lines.advances.tolist(), strict=True))
    shown = [glyphs[start:stop] for start, stop in zip(lines.starts, lines.stops, strict=True)]
    assert lines.widths.tolist() == [pen.unit * sum(advance for _, advance in line) for line in shown]
    edges = [*lines.first_lines, len(shown)]
    return [None if at in left else shown[edges[at] : edges[at + 1]] for at in range(len(texts))]


@cache
def without_alphabet(typesetter):
    twin = Typesetter(typesetter._fonts, typesetter.base.style)
    twin.base._uses_alphabet, twin.hyphenator = False, typesetter.hyphenator
    return twin


def by_words(typesetter, text, room=10**12, align="left"):
    """With each word shaped by HarfBuzz, not looked up in the alphabet."""
    typesetter, lines = without_alphabet(typesetter), []
    for line in typesetter.set(text, typesetter.base.style, room, align).lines:
        glyphs = []
        for piece in line.pieces:
            if isinstance(piece, GlyphRun):
                glyphs += zip(piece.glyphs, piece.advances, strict=True)
            else:  # What justifying adds to a space.
                glyphs[-1] = (glyphs[-1][0], glyphs[-1][1] + piece // typesetter.base.unit)
        lines.append(glyphs)
    return lines


@pytest.mark.parametrize("kind", KINDS)
def test_everyday_texts_are_shaped_as_harfbuzz_shapes_them(typesetter, kind):
    rng = random.Random(kind)
    for _ in range(3):  # The alphabet grows from batch to batch.
        texts = [KINDS[kind](rng) for _ in range(400)]
        found = by_arrays(typesetter, texts)
        assert found.count(None) < len(texts) / 20
        for text, lines in zip(texts, found, strict=True):
            assert lines in (None, by_words(typesetter, text)), text


@pytest.mark.parametrize("kind", KINDS)
def test_a_word_from_the_alphabet_is_the_one_that_harfbuzz_gives(typesetter, kind):
    rng, pen, twin = random.Random(kind), typesetter.base, without_alphabet(typesetter).base
    words = [word for _ in range(300) for word in KINDS[kind](rng).split()]
    assert sum(pen._alphabet.look_up_word(word) is not None for word in words) > len(words) / 2
    for word in words:
        assert pen.word(word)._replace(pen=None) == twin.word(word)._replace(pen=None), word


def test_white_space_at_the_end_and_the_end_mark_do_not_shift_other_texts(typesetter):
    texts = ["a ", "", "b\0c", "\0", "d\u00a0", "e\u2003", "f\t", "g"]
    expected = [None if "\0" in text else by_words(typesetter, text.rstrip()) for text in texts]
    assert by_arrays(typesetter, texts) == expected
    assert [by_arrays(typesetter, [text, "g"])[0] for text in texts] == expected


def test_any_text_is_shaped_as_harfbuzz_shapes_it_or_left_to_it(typesetter):
    letters = st.characters(max_codepoint=0x17F) | st.sampled_from("AVTffilo. \u0301\u00ad\u200bא中😀")

    @given(st.lists(st.text(letters, max_size=12), min_size=1, max_size=8))
    def check(texts):
        for text, lines in zip(texts, by_arrays(typesetter, texts), strict=True):
            assert lines is None or lines == by_words(typesetter, text.rstrip())

    check()
    assert None not in by_arrays(typesetter, ["AVATAR", "12.50", "office", "Łódź"])
    assert by_arrays(typesetter, ["e\u0301", "a\nb", "אב", "soft\u00adware"]) == [None] * 4


@pytest.mark.parametrize("align", ["left", "justify"])
@pytest.mark.parametrize("points", [25, 60, 140])
def test_texts_are_broken_where_the_line_filler_breaks_them(typesetter, align, points):
    rng, room = random.Random(points), points * 10**6
    texts = [" ".join(rng.choices(WORDS[: rng.randint(2, 12)], k=rng.randrange(14))) for _ in range(300)]
    found = by_arrays(typesetter, texts, room, align)
    assert sum(lines is not None and len(lines) > 1 for lines in found) > 20
    for text, lines in zip(texts, found, strict=True):
        assert lines in (None, by_words(typesetter, text, room, align)), text


@pytest.mark.parametrize("points", [40, 55, 70, 110])
def test_a_text_that_could_be_hyphenated_is_left_to_the_line_filler(points):
    typesetter, rng, room = Typesetter(FontSet(), Style("serif"), "en"), random.Random(points), points * 10**6
    words = ["a", "of", "final", "finally", "offer", "idea", "(table)", "into", "illicit", "waffle", "12345"]
    texts = [" ".join(rng.choices(words, k=rng.randrange(9))) for _ in range(600)]
    found = by_arrays(typesetter, texts, room)
    assert sum(lines is not None and len(lines) > 1 for lines in found) > 20
    assert None in found
    for text, lines in zip(texts, found, strict=True):
        assert lines in (None, by_words(typesetter, text, room)), text
