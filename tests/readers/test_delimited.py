import io

import pytest

import foliotab as ft
from foliotab.readers.source import read

ROWS = [("007", "a, b"), ("é", 'say "x"\nagain'), ("short", "")]
CLEAN = 'id,text\n007,"a, b"\né,"say ""x""\nagain"\nshort,\n'


def rows_of(source):
    return [row for batch in source for row in zip(*batch.columns, strict=True)]


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode(),
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        b"\n" + CLEAN.replace("short,", "\nshort").encode(),
        CLEAN.replace("short,", "short,,,").encode(),
        'id;text\r\n007;a, b\r\né;"say ""x""\nagain"\r\nshort;'.encode(),
        'id\ttext\r007\ta, b\ré\t"say ""x""\nagain"\rshort\t'.encode(),
    ],
)
def test_a_file_as_people_save_it_gives_the_same_rows(data):
    stream = io.BytesIO(data)
    source = read(stream, True, 0)
    assert (source.names, rows_of(source), rows_of(source)) == (("id", "text"), ROWS, ROWS)
    assert not stream.closed


@pytest.mark.parametrize(
    ("tail", "message"),
    [(b"1,2,3\n", "3 cells"), (b'1,"open\n2,3\n', "quote"), (b"1," + b"x" * 200_000, "longer than")],
)
def test_an_error_far_into_a_file_names_its_line(tail, message):
    data = b"a,b\n" + b"1,2\n" * 5000 + b'"two\nlines",2\n\n' + tail
    with pytest.raises(ft.FoliotabError, match=f"line 5005: .*{message}"):
        rows_of(read(io.BytesIO(data), True, 0))
