"""Text files, in whichever encoding an editor or a spreadsheet saved them."""

import codecs
from pathlib import Path

from phy.errors import InputError

MIB = 2**20
MAX_TEXT_BYTES = 16 * MIB

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKED_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")
# In order of preference, for the many short files that fit several equally well.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950")
_BOM = "\ufeff"


def read_text(path: Path | str, max_bytes: int = MAX_TEXT_BYTES) -> str:
    """The file's text, with no byte-order mark and with "\\n" line ends."""
    return decode(read_bytes(path, max_bytes), str(path))


def read_bytes(path: Path | str, max_bytes: int) -> bytes:
    try:
        with Path(path).open("rb") as file:
            data = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > max_bytes:
        raise InputError(f"{path}: the file is larger than the limit of {max_bytes / MIB:g} MiB")
    return data


def decode(data: bytes, source: str) -> str:
    encoding = detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        raise InputError(f"{source}, line {line}: not valid {encoding} text; save it as UTF-8") from None
    if "\0" in text:
        raise InputError(f"{source}: not a text file")
    # The final Ctrl-Z is the end-of-file mark that `copy` appends on Windows.
    return text.lstrip(_BOM).removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def detect_encoding(data: bytes) -> str:
    """The codec that reads `data`, leaving a byte-order mark in the text."""
    for encoding in _MARKED_ENCODINGS:
        if data.startswith(_BOM.encode(encoding)):
            return encoding
    if b"\0" in data:
        # Our files are mostly ASCII, whose high byte in UTF-16 is zero.
        even, odd = data[::2].count(0), data[1::2].count(0)
        if abs(even - odd) > len(data) / 8:
            return "utf-16-be" if even > odd else "utf-16-le"
        return "latin-1"
    return "utf-8" if _decodes(data, "utf-8") else _likeliest_code_page(data)


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        codecs.decode(data, encoding)
    except UnicodeDecodeError:
        return False
    return True


def _likeliest_code_page(data: bytes) -> str:
    """A wrong guess can garble a name or a comment, but never a key or a digit: those are ASCII."""
    from charset_normalizer import from_bytes

    sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:50])[:4096]

    def disorder(encoding: str) -> float:
        match = from_bytes(sample, cp_isolation=[encoding], threshold=1.0).best()
        return 1.0 if match is None else match.chaos

    # Western text has a few accents among plain letters; other scripts come in runs of high bytes.
    has_runs = any(min(run) > 127 for run in zip(sample, sample[1:], sample[2:], strict=False))
    candidates = [encoding for encoding in _CODE_PAGES if _decodes(data, encoding)]
    if not candidates:
        return "latin-1"
    return min(candidates, key=disorder) if has_runs else candidates[0]
