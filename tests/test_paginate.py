"""The paginator against a search through every way to break a table."""

from dataclasses import dataclass, field
from itertools import combinations, count, pairwise

from hypothesis import given, settings
from hypothesis import strategies as st

from foliotab.paginate import Heights, NoRoomError, Paginator, Reason, RoomRules


@dataclass
class Case:
    heights: list
    room: int = 100
    first_room: int = 100
    heads: tuple = (0, 0, 0)  # First, middle, last.
    tails: tuple = (0, 0)  # Middle, last.
    captions: tuple = (0, 0)  # Top, bottom.
    notes: dict = field(default_factory=dict)  # The notes that each row cites; a note is its height.
    spare: dict = field(default_factory=dict)
    keeps: set = field(default_factory=set)
    forced: set = field(default_factory=set)
    strengths: dict = field(default_factory=dict)
    batch: int = 3

    def above(self, part, start, last):
        return self.captions[0] + self.heads[0] if part == 0 else self.heads[1 + last]

    def below(self, part, start, stop, last):
        notes = {note for row in range(start, stop) for note in self.notes.get(row, ())}
        spare = min(self.spare.get(stop - 1, 0), self.heights[stop - 1]) if stop else 0
        return self.tails[last] + self.captions[1] * last + sum(notes) - spare

    def least_below(self, part):
        return self.tails[False]

    def height(self, part, start, stop):
        last = stop == len(self.heights)
        return (
            self.above(part, start, last)
            + sum(self.heights[start:stop])
            + self.below(part, start, stop, last)
        )

    def bond(self, row):
        return -1 if row in self.forced else self.strengths.get(row, 1) * (row in self.keeps)

    def batches(self):
        for start in range(0, len(self.heights), self.batch):
            rows = range(start, min(len(self.heights), start + self.batch))
            yield Heights([self.heights[row] for row in rows], list(map(self.bond, rows)))

    def run(self, rules=None):
        """Each part with the index of its frame."""
        paginator, parts = Paginator(self.batches(), self, rules), []
        for frame in count():
            assert frame <= len(self.heights) + 1, "it must terminate"
            if part := paginator.propose(self.room if frame else self.first_room, self.room):
                paginator.accept(part)
                parts.append((frame, part))
                if paginator.done:
                    return parts
        return None

    def stops(self, rules=None):
        return [part.stop for _, part in self.run(rules)]

    def search(self, first_room, keeps):
        """Of all the paginations that hold, the one whose parts end latest."""
        total = len(self.heights)
        inner = [stops for size in range(max(1, total)) for stops in combinations(range(1, total), size)]
        valid = [
            [*stops, total]
            for stops in inner
            if all(row + 1 in stops or row + 1 >= total for row in self.forced)
            and not any(stop - 1 in keeps - self.forced for stop in stops)
            and all(
                self.height(part, start, stop) <= (self.room if part else first_room)
                for part, (start, stop) in enumerate(pairwise([0, *stops, total]))
            )
        ]
        return max(valid, default=None)


def heights(most):
    return st.integers(0, most)


rows = st.integers(0, 8)
cases = st.builds(
    Case,
    heights=st.lists(st.integers(1, 45), max_size=9),
    first_room=st.just(100) | heights(100),
    heads=st.tuples(heights(30), heights(30), heights(30)),
    tails=st.tuples(heights(20), heights(35)),
    captions=st.tuples(heights(15), heights(15)),
    notes=st.dictionaries(rows, st.sets(st.integers(1, 12), max_size=2), max_size=4),
    spare=st.dictionaries(rows, heights(8), max_size=3),
    keeps=st.sets(rows, max_size=5),
    forced=st.sets(rows, max_size=2),
    strengths=st.dictionaries(rows, st.integers(1, 4)),
    batch=st.integers(1, 9),
)


@settings(max_examples=800)
@given(cases)
def test_parts_are_those_that_a_search_through_all_breaks_finds(case):
    try:
        placed = case.run()
    except NoRoomError:
        assert case.search(case.first_room, set()) is None
        return
    parts = [part for _, part in placed]
    assert [part.start for part in parts] == [0, *(part.stop for part in parts[:-1])]
    assert parts[-1].stop == len(case.heights)
    assert [part.last for part in parts] == [False] * (len(parts) - 1) + [True]
    assert all(part.stop > part.start for part in parts) or len(parts) == 1
    for number, (frame, part) in enumerate(placed):
        assert part.height == case.height(number, part.start, part.stop)
        assert part.height <= (case.room if frame else case.first_room)
        assert part.bond == (0 if part.last else case.bond(part.stop - 1))
    best = case.search(case.first_room, case.keeps)
    if best or placed[0][0]:
        best = best or case.search(case.room, case.keeps)
    if best:
        assert [part.stop for part in parts] == best
    else:
        assert any(part.bond > 0 for part in parts)


@given(cases, st.dictionaries(rows, st.integers(-50, 120)), st.dictionaries(rows, heights(150)))
def test_room_rules_never_lose_a_row_or_reach_past_the_frame(case, taken, fixed):
    try:
        placed = case.run(RoomRules(taken, fixed))
    except NoRoomError as error:
        assert error.needed > case.room
        return
    assert placed[-1][1].stop == len(case.heights)
    for frame, part in placed:
        room = case.room if frame else case.first_room
        assert part.height <= room
        assert part.room_gave_way or part.height <= min(room, fixed.get(part.part, room)) - taken.get(
            part.part, 0
        )


@settings(max_examples=400)
@given(cases)
def test_a_bond_gives_way_only_if_it_and_the_stronger_ones_cannot_hold(case):
    case.first_room, case.heads, case.captions = case.room, (case.heads[1],) * 3, (0, case.captions[1])
    for strength in range(1, 5):
        if case.search(case.room, {row for row in case.keeps if case.bond(row) >= strength}):
            assert max(part.bond for _, part in case.run()) < strength


def test_what_no_frame_can_hold_whole_starts_in_the_room_that_is_left():
    assert Case([10] * 30, keeps=set(range(3, 20))).stops() == [10, 20, 30]
    assert Case([10] * 30, keeps=set(range(3, 12))).stops() == [3, 13, 23, 30]


def test_the_work_is_linear_in_the_rows():
    def questions(count):
        case, asked = Case([10] * count, keeps=set(range(count)), batch=50), []
        case.strengths = {row: 1 + row % 4 for row in range(count)}
        case.above = lambda *at: asked.append(at) or 5
        case.run()
        return len(asked)

    assert questions(10_000) <= 10.5 * questions(1000)


@given(st.lists(st.integers(5, 20), min_size=1, max_size=12), st.integers(2, 4))
def test_balancing_finds_the_least_height_at_which_the_table_ends_in_its_columns(heights, columns):
    case = Case(heights, room=300, heads=(7, 7, 7))
    cut = Paginator(case.batches(), case).balancing_cut([300] * columns, 300, 1)
    ways = [stops for size in range(columns) for stops in combinations(range(1, len(heights)), size)]
    assert 300 - cut == 7 + min(
        max(sum(heights[a:b]) for a, b in pairwise([0, *stops, len(heights)])) for stops in ways
    )


def test_a_caption_is_never_left_alone_at_the_foot_of_a_frame():
    ((frame, part),) = Case([10, 10], first_room=25, captions=(12, 0), heads=(10, 10, 10)).run()
    assert (frame, part.stop) == (1, 2)


def test_the_last_part_never_goes_without_rows():
    assert Case([10] * 10, captions=(0, 5)).stops() == [9, 10]


def test_a_later_head_taller_than_the_first_is_counted_at_its_own_height():
    assert Case([10] * 24, heads=(10, 40, 40)).stops() == [9, 15, 21, 24]


def test_a_last_tail_that_does_not_fit_takes_a_row_with_it():
    (_, first), (_, last) = Case([10] * 9, tails=(10, 11)).run()
    assert (first.stop, first.reason, last.stop) == (8, Reason.LAST, 9)


def test_a_last_head_that_does_not_fit_takes_a_row_with_it():
    assert Case([10] * 18, heads=(10, 10, 11)).stops() == [9, 17, 18]


def test_a_short_last_tail_lets_the_last_row_stay():
    assert Case([10] * 10, tails=(30, 0)).stops() == [10]


def test_a_note_cited_in_the_last_row_that_fits_moves_that_row_on():
    assert Case([10] * 12, notes={9: {5}}).stops() == [9, 12]
    assert Case([10] * 12, notes={10: {5}}).stops() == [10, 12]


def test_rows_are_read_only_about_one_frame_ahead():
    read = count()
    endless = (Heights([10]) for _ in read)
    assert Paginator(endless, Case([10] * 20)).propose(100, 100).stop == 10
    assert next(read) <= 14
