"""The eight guarantees, read back from the PDFs of seeded random tables."""

import random
import re
from itertools import groupby, pairwise

import pytest

import foliotab as ft

from readback import numbered, ranges, render, small_page

WORDS = ["stone", "river", "lamp", "north", "window", "bread", "copper", "garden", "well-known"]
WIDTH, MARGIN, GUTTER = 520, 10, 18


class Trial:
    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        self.count = rng.randint(1, 70)
        self.height = rng.randint(290, 420)
        self.columns = rng.choice([1, 2])
        self.caption_position = rng.choice(["top", "bottom"])
        self.cited = {row: rng.randrange(6) for row in range(self.count) if rng.random() < 0.12}
        self.keeps = {row for row in range(0, self.count, 3) if rng.random() < 0.3}
        self.forced = {row for row in range(1, self.count, 3) if rng.random() < 0.05}
        self.texts = [self.words(rng.choice([1, 2, rng.randint(1, 16)])) for _ in range(self.count)]
        self.notes = [ft.Note(f"NOTE{index} {self.words(rng.randint(1, 12))}") for index in range(6)]
        self.bands = {
            name: [[marker + "\nx" * rng.randrange(3), "N", "Text"]]
            for name, marker in zip(
                ("first_head", "head", "last_head", "tail", "last_tail"),
                ("HEADA", "HEADB", "HEADC", "TAILA", "TAILB"),
                strict=True,
            )
        }
        self.theme = rng.choice(["book", "grid", "striped"])
        self.lead = "\n".join(["lead"] * rng.randint(1, 22))

    def words(self, count):
        return " ".join(self.random.choices(WORDS, k=count))

    def row(self, row):
        text = f"{self.texts[row]} Z{row}"
        cells = [f"R{row}", row**3, [text, " ", self.notes[self.cited[row]]] if row in self.cited else text]
        if row in self.keeps | self.forced:
            return ft.Row(cells, keep_with_next=row in self.keeps, break_after=row in self.forced)
        return cells

    def render(self):
        table = ft.Table(
            [self.row(row) for row in range(self.count)],
            header=False,
            widths="auto,auto,130pt",
            caption="CAPTION",
            caption_position=self.caption_position,
            theme=self.theme,
            **self.bands,
        )
        return render(ft.Document([self.lead, table]), small_page(self.height, WIDTH, columns=self.columns))

    def frame_of(self, word):
        return word.page, int(self.columns == 2 and word.left > WIDTH / 2)


@pytest.mark.parametrize("seed", range(40))
def test_the_guarantees_hold_in_the_pdf(seed):
    trial = Trial(seed)
    pdf = trial.render()
    frames = [
        [word for word in words if word.text != "lead"] for _, words in groupby(pdf.words, trial.frame_of)
    ]
    frames = [words for words in frames if words]
    texts = [" ".join(word.text for word in words) for words in frames]
    rows = [[int(number) for number in re.findall(r"\bR(\d+)", text)] for text in texts]

    # 1. Every row once, whole and in order, and nothing printed over anything else.
    assert [row for part in rows for row in part] == list(range(trial.count))
    for text, part in zip(texts, rows, strict=True):
        for row in part:
            assert f"R{row}{row**3}{trial.texts[row]}Z{row}".replace(" ", "") in text.replace(" ", "")
    assert pdf.overlaps() == []

    # 2. Nothing past its frame.
    frame_width = (WIDTH - 2 * MARGIN - GUTTER * (trial.columns - 1)) / trial.columns
    for thing in [*pdf.words, *pdf.shapes]:
        left = MARGIN + trial.frame_of(thing)[1] * (frame_width + GUTTER)
        assert left - 0.5 <= thing.left <= thing.right <= left + frame_width + 0.5
        assert MARGIN - 0.01 <= thing.top <= thing.bottom <= trial.height - MARGIN + 0.01

    # 3. Every part has a row. 4. The caption stays with the first or the last.
    assert all(rows)
    at = 0 if trial.caption_position == "top" else len(texts) - 1
    assert [index for index, text in enumerate(texts) if "CAPTION" in text] == [at]

    # 5. The right head and tail.
    for index, text in enumerate(texts):
        last = index == len(texts) - 1
        wanted = ["HEADA" if index == 0 else "HEADC" if last else "HEADB", "TAILB" if last else "TAILA"]
        assert re.findall("HEAD.|TAIL.", text) == wanted

    # 6. The same column widths.
    offsets = [
        word.left - pdf[f"R{part[0]}"].left
        for words, part in zip(frames, rows, strict=True)
        for word in words
        if word.text == "Text"
    ]
    assert max(offsets) - min(offsets) < 0.02

    # 7. Each note once, in the parts that cite it.
    for text, part in zip(texts, rows, strict=True):
        cited = dict.fromkeys(trial.cited[row] for row in part if row in trial.cited)
        assert re.findall(r"(\w) ?NOTE(\d)", text) == list(zip("abcdef", map(str, cited), strict=False))

    # 8. The keep rules hold, and the rows up to the next allowed break would not have fitted.
    assert not {part[-1] for part in rows[:-1]} & trial.keeps
    assert trial.forced <= {part[-1] for part in rows}
    for words, (part, following) in zip(frames, pairwise(rows), strict=False):
        more = next(index for index, row in enumerate([*following, None]) if row not in trial.keeps) + 1
        if part[-1] in trial.forced or more >= len(following) or trial.cited.keys() & following[:more]:
            continue
        page = words[0].page
        inked = [s.bottom for s in pdf.shapes if trial.frame_of(s) == (page, trial.frame_of(words[0])[1])]
        bottom = max(*inked, *(word.baseline + 0.3 * word.size for word in words))
        needed = pdf[f"R{following[more]}"].baseline - pdf[f"R{following[0]}"].baseline
        assert trial.height - MARGIN - bottom < needed + 0.02
    assert [(first - 1, last - 1) for first, last in ranges(pdf)] == [(part[0], part[-1]) for part in rows]


def rows_that_fit(**options):
    return render(numbered(60, **options), small_page()).report.parts[0].last_row


def test_a_lonely_caption_moves_on_with_the_first_row():
    pages = set()
    for lines in range(6, 14):
        pdf = render(ft.Document(["x\n" * lines, numbered(9, caption="CAPTION")]), small_page())
        assert pdf["CAPTION"].page == pdf["R1"].page
        pages.add(pdf["R1"].page)
    assert pages == {1, 2}


def test_a_last_part_without_rows_never_occurs():
    count = rows_that_fit()
    pdf = render(numbered(count, caption="CAPTION", caption_position="bottom"), small_page())
    assert ranges(pdf) == [(1, count - 1), (count, count)]
    assert pdf["CAPTION"].page == pdf[f"R{count}"].page == 2


def test_a_later_head_taller_than_the_first_leaves_fewer_rows():
    pdf = render(numbered(40, first_head="", head="a\nb\nc\nd"), small_page())
    (_, first), (start, stop) = ranges(pdf)[:2]
    assert stop - start + 1 <= first - 3
    assert max(shape.bottom for shape in pdf.shapes) <= 190


def test_a_last_tail_that_does_not_fit_takes_a_row_along():
    count = rows_that_fit()
    pdf = render(numbered(count, last_tail="END\nof\ntable"), small_page())
    assert [part.reason for part in pdf.report.parts] == ["last", "end"]
    assert pdf["END"].page == pdf[f"R{count}"].page == 2


def test_a_note_cited_in_the_last_row_that_fits_takes_that_row_along():
    count = rows_that_fit()
    pdf = render(numbered(40, cells={(count, "Key"): ft.Cell(note="NOTE\nof two lines")}), small_page())
    assert ranges(pdf)[0] == (1, count - 1)
    assert pdf["NOTE"].page == pdf[f"R{count}"].page == 2


def test_a_table_without_rows_prints_its_first_head_and_last_tail_once():
    pdf = render(numbered(0, first_head="FIRST", head="HEAD", tail="TAIL", last_tail="LAST"), small_page())
    assert pdf.text == "FIRST Key Value LAST"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"head": "x\n" * 30}, "the first head"),
        ({"first_head": "", "last_head": "x\n" * 30}, "the last head"),
        ({"last_tail": "x\n" * 30}, "the last tail"),
        ({"notes": "x\n" * 30}, "any notes"),
    ],
)
def test_what_cannot_fit_a_frame_is_named(options, cause):
    with pytest.raises(ft.FoliotabError, match=f"{cause}.* tall.*Shorten"):
        render(numbered(40, **options), small_page())


def test_a_keep_rule_that_cannot_hold_gives_way_with_a_warning():
    pdf = render(numbered(15, keep_with_next=range(1, 16)), small_page(), warnings=1)
    assert "kept together" in pdf.report.warnings[0]
    assert ranges(pdf)[0] == (1, rows_that_fit())
