"""Where the suite's own files are."""

from pathlib import Path

from phy.errors import InputError


def suite_folder() -> Path:
    """The folder that holds the Snakefile, paper_targets.yaml and workflows/."""
    folder = Path(__file__).resolve().parents[2]
    if not (folder / "workflows").is_dir():
        raise InputError(f"{folder}: the suite's workflows/ folder is missing; install phy-turbo again")
    return folder
