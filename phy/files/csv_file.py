"""CSV output that is safe to open in a spreadsheet."""

import csv
import io
import math
from collections.abc import Iterable
from numbers import Real

from phy.files.numerals import parse_number


def csv_text(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    """None and NaN become empty cells. Text that would run as a formula gets a leading apostrophe."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(_cell, header))
    writer.writerows(map(_cell, row) for row in rows)
    return output.getvalue()


def _cell(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, Real):
        return "" if math.isnan(value) else str(value)
    # The csv module leaves a lone carriage return unquoted, where it would start a new row.
    text = str(value).replace("\r\n", "\n").replace("\r", "\n")
    is_formula = text.startswith("\t") or text.lstrip().startswith(("=", "+", "-", "@"))
    return "'" + text if is_formula and parse_number(text) is None else text
