import pytest

from shark_demog.errors import InputError
from shark_demog.files import decode


def test_a_file_that_is_partly_utf8_and_partly_windows():
    assert decode("Cação ".encode() + "tubarão".encode("cp1252"), "f") == "Cação tubarão"


@pytest.mark.parametrize(
    ("name", "code_page"), [("Катран", "cp1251"), ("大青鲨", "gbk"), ("サメ、", "cp932")]
)
def test_another_code_page_is_refused_unless_it_is_only_comments(name, code_page):
    content = f"1\n2 # {name}\n".encode(code_page)
    with pytest.raises(InputError, match=r"f, line 2: .* Save it as UTF-8"):
        decode(content, "f")
    assert decode(content, "f", any_code_page=True).startswith("1\n2 # ")


def test_one_nul_is_not_taken_for_utf16():
    with pytest.raises(InputError, match="not a text file"):
        decode(b"Age,Length\n1\0,20\n", "f")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_unmarked_utf16_may_begin_with_a_letter_that_is_not_latin(encoding):
    assert decode("λ,Age\n1.1,2\n".encode(encoding), "f") == "λ,Age\n1.1,2\n"


def test_a_binary_file_is_not_taken_for_text_in_another_code_page():
    start_of_a_jpeg = b"\xff\xd8\xff\xe0\0\x10JFIF\0"
    with pytest.raises(InputError, match="not a text file"):
        decode(start_of_a_jpeg, "f")
