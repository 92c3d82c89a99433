"""Hashes of the source, so that neither a build nor a result outlives the code that made it.

setup.py runs this file before anything is installed, so it imports only the standard library.
"""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

_PACKAGE = Path(__file__).parent
_KERNELS = _PACKAGE / "kernels"
_COUNTS_DEPEND_ON = ("channel", "coding", "equalizers", "kernels", "simulation", "waveform")


def _digest(paths: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for path in sorted(paths):
        digest.update(path.relative_to(_PACKAGE).as_posix().encode())
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def _kernel_sources() -> list[Path]:
    return [*_KERNELS.glob("*.pyx"), *_KERNELS.glob("*.h")]


def kernel_hash() -> str:
    """Hash of the kernels' source. Every build has it compiled in."""
    return _digest(_kernel_sources())


@cache
def library_hash() -> str:
    """Hash of all the code that error counts depend on; plots and the audit are not part of it."""
    modules = [path for folder in _COUNTS_DEPEND_ON for path in (_PACKAGE / folder).glob("*.py")]
    return _digest([_PACKAGE / "arrays.py", *modules, *_kernel_sources()])


def kernels_are_stale() -> bool:
    """Whether the kernels are unbuilt, or built from other source. Loads none of them."""
    builds = list(_KERNELS.glob(f"_*{EXTENSION_SUFFIXES[0]}"))
    stamp = kernel_hash().encode()
    return not builds or any(stamp not in build.read_bytes() for build in builds)
