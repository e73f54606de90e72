"""Which publications a text cites, and so which go in a paper's references."""

import pytest

from shark_demog.core.citations import Citation


@pytest.mark.parametrize(
    ("text", "is_cited"),
    [
        ("M is 1.5 k (Jensen 1996).", True),
        ("M follows Jensen (1996).", True),
        ("M follows Jensen (1996, growth).", True),
        ("M follows Jensen (1997) and Lorenzen 1996.", False),
    ],
)
def test_a_publication_is_cited_with_its_year_in_brackets_or_not(text, is_cited):
    assert Citation.JENSEN.is_in(text) == is_cited
