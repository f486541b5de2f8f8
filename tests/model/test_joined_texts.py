import pickle

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from foliotab.model.joined_texts import JoinedTexts, lengths_of, pick, with_empty_texts

TEXTS = st.lists(st.text("a1 \né€😀\ud800", max_size=4), min_size=1, max_size=30)


@given(TEXTS, st.data())
def test_joined_texts_behave_as_their_list(texts, data):
    joined = pickle.loads(pickle.dumps(JoinedTexts.of(texts)))
    assert isinstance(joined, JoinedTexts)
    assert [joined[place] for place in range(-len(texts), len(texts))] == texts * 2
    cut = data.draw(st.slices(len(texts)))
    assert joined[cut] == texts[cut]
    assert lengths_of(joined).tolist() == list(map(len, texts))
    assert list(with_empty_texts(joined, 2)) == [*texts, "", ""]
    places = sorted(data.draw(st.sets(st.integers(0, len(texts) - 1), min_size=1)))
    kept = joined.where(np.isin(range(len(texts)), places))
    assert list(kept) == pick(joined, np.array(places)) == [texts[place] for place in places]
    assert len(kept) == len(places)


def test_texts_that_cannot_be_parted_again_are_not_joined():
    assert JoinedTexts.of(["a\0b", "c"]) == ["a\0b", "c"]
    assert JoinedTexts.of([]) == []
