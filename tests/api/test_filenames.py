import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import foliotab as ft
from foliotab.api.filenames import distinct_names

WORDS = ["दिल्ली", "दाल", "दिल", "சென்னை", "เชียงใหม่", "שָׁלוֹם", "می\u200cخواهم", "ශ්\u200dරී", "അവന്\u200d", "Ọ̀yọ́"]


def test_files_are_named_with_the_marks_of_their_values(folder):
    table = ft.Table([{"word": word, "n": 1} for word in WORDS], select="n")
    report = table.write("out", split_by="word")
    assert [file.error for file in report.files] == [None] * len(WORDS)
    assert {path.stem for path in (folder / "out").iterdir()} == set(WORDS)


@pytest.mark.parametrize(
    ("values", "names"),
    [
        (["\u00e9", "e\u0301", "\u00c9"], ["\u00e9", "\u00e9-2", "\u00c9-3"]),
        (["\u01f0", "J\u030c"], ["\u01f0", "J\u030c-2"]),
        (["ab", "a\u200cb", "a\ufe00b"], ["ab", "a\u200cb-2", "a\ufe00b-3"]),
        (["a-2", "a", "A"], ["a-2", "a", "A-3"]),
        (["\u0301", "\u200d", "\u2764\ufe0f"], ["blank", "blank-2", "blank-3"]),
        (["\u200d../\u0301x", "a\u202efdp", "b\ud800c"], ["x", "a_fdp", "b_c"]),
        (["COM¹", "nul.txt"], ["_COM¹", "_nul.txt"]),
        (["दि" * 40], ["दि" * 16]),
        (["x" + "\u0301" * 200], ["x" + "\u0301" * 49]),
    ],
)
def test_awkward_values_get_safe_and_distinct_names(values, names):
    assert list(distinct_names(values).values()) == names


@given(st.lists(st.text(st.characters() | st.sampled_from("aA./\u0301\u093f\u200d")), unique=True))
def test_any_values_get_short_visible_names_that_differ(values):
    names = distinct_names(values).values()
    assert len({unicodedata.normalize("NFD", name).casefold() for name in names}) == len(values)
    for name in names:
        assert len(name.encode()) < 110
        assert set(name).isdisjoint('/\\:*?"<>| \0\n')
        assert not name.startswith((".", "-")) and not name.endswith(".")
        assert unicodedata.category(name[0])[0] in "LNPS"
