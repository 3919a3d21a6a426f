import pytest

from defint import InputError
from defint.textfile import read_text

TEXT = "id = 'ν − 1'\nsecond line\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_every_unicode_saving_reads_the_same(tmp_path, encoding, ending):
    (tmp_path / "f").write_bytes(TEXT.replace("\n", ending).encode(encoding))
    assert read_text(tmp_path / "f") == TEXT


def test_a_code_page_is_not_guessed_but_can_be_named(tmp_path):
    (tmp_path / "f").write_bytes("one\nMüller\n".encode("cp1252"))
    with pytest.raises(InputError, match="line 2: the byte 0xFC is not UTF-8"):
        read_text(tmp_path / "f")
    assert read_text(tmp_path / "f", "cp1252") == "one\nMüller\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04rest", "workbook"),
        (b"some text\0", "zero byte"),
        (TEXT.encode("utf-16")[:-1], "not valid utf-16"),
        (None, "No such file"),
    ],
)
def test_names_the_file_and_the_cause(tmp_path, content, cause):
    if content:
        (tmp_path / "sample").write_bytes(content)
    with pytest.raises(InputError, match=f"sample: .*{cause}"):
        read_text(tmp_path / "sample")
