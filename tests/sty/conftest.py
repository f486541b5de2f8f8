from functools import partial

import pytest

from latex_documents import compile_document


@pytest.fixture
def latex(tmp_path):
    """Each call in a test compiles in the same folder, and so finds the .aux file of the call before."""
    return partial(compile_document, tmp_path)
