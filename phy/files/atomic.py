"""Writing a file so that a reader, a crash or a full disk sees the old contents or the new."""

import os
import stat
from pathlib import Path


def write_atomically(path: Path | str, data: str | bytes) -> None:
    """Replace the file at `path`, making its folder if need be. Text is written as UTF-8."""
    content = data.encode() if isinstance(data, str) else data
    path = Path(path)
    try:
        if _is_stream(path):
            # Appending keeps what a shell's `>>` has already put behind /dev/stdout.
            with path.open("ab") as stream:
                stream.write(content)
        else:
            _replace(Path(os.path.realpath(path)), content)
    except OSError as error:
        # Name the user's file, not the temporary one.
        raise OSError(error.errno, error.strerror, str(path)) from None


def _is_stream(path: Path) -> bool:
    is_descriptor = str(path) in ("/dev/stdout", "/dev/stderr") or path.parent == Path("/dev/fd")
    return is_descriptor or (path.exists() and not path.is_file())


def _replace(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_name(f".phy-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            if target.exists():
                temporary.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
