"""The errors that show a stored array file to be unusable."""

import zlib
from zipfile import BadZipFile

# What reading a lost or damaged file may raise. A RuntimeError is JSON nested too deep, or a zip's odd flag.
DAMAGED = (OSError, EOFError, ValueError, LookupError, TypeError, RuntimeError, BadZipFile, zlib.error)
