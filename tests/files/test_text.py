import pytest

from phy.errors import InputError
from phy.files.text import read_text

TEXT = "name: Müller – 2 µs\nseed: 1\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_give_the_same_text(tmp_path, encoding, newline):
    path = tmp_path / "file"
    path.write_bytes(TEXT.replace("\n", newline).encode(encoding))
    assert read_text(path) == TEXT


@pytest.mark.parametrize(("name", "encoding"), [("Кривая ошибок", "cp1251"), ("誤り率のグラフ", "cp932")])
def test_code_pages_of_other_scripts(tmp_path, name, encoding):
    path = tmp_path / "file"
    path.write_bytes(f"x,{name}\n1,2\n".encode(encoding))
    assert read_text(path) == f"x,{name}\n1,2\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (bytes(range(256)), "not a text file"),
        ("a\nb".encode("utf-16")[:-1], "line 2: not valid utf-16-le"),
        (b"a" * (2**20 + 1), "limit of 1 MiB"),
    ],
    ids=["binary", "cut short", "large"],
)
def test_unreadable_files_are_refused(tmp_path, data, message):
    path = tmp_path / "file"
    path.write_bytes(data)
    with pytest.raises(InputError, match=message):
        read_text(path, max_bytes=2**20)


@pytest.mark.parametrize("name", ["absent", "."])
def test_a_path_that_is_no_file_is_named(tmp_path, name):
    with pytest.raises(InputError, match=f"{tmp_path}.*cannot be read"):
        read_text(tmp_path / name)
