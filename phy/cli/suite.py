"""Where the suite's own files are."""

from pathlib import Path

from phy.errors import InputError


def suite_folder() -> Path:
    """The folder that holds the Snakefile, paper_targets.yaml and workflows/."""
    package = Path(__file__).resolve().parents[1]
    for folder in (package / "suite", package.parent):  # installed, or a checkout
        if (folder / "Snakefile").is_file():
            return folder
    raise InputError(f"{package}: the suite's workflow is missing; install phy-turbo again")
