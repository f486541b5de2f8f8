import numpy as np

from foliotab.model.batch import Batch
from foliotab.model.value_column import ValueColumn
from foliotab.readers.spool import Spool


def test_styling_stays_with_its_rows_when_they_are_taken_and_spooled():
    column = ValueColumn.of(["a", "b", "c"])
    column.styles, column.indents = np.array([0, 1, 2]), np.array([3, 0, 1])
    column.exceptions, column.spans = {2: ("c", "*")}, {0: (2, 2)}
    spool = Spool("rows", iter(()))
    (taken,) = spool.load(spool.store(Batch(0, [column.take(np.array([2, 0]))]))).columns
    assert (list(taken), taken.styles.tolist(), taken.indents.tolist()) == (["c", "a"], [2, 0], [1, 3])
    assert (taken.exceptions, taken.spans) == ({0: ("c", "*")}, {1: (2, 1)})
