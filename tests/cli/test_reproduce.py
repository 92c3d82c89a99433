import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]


def reproduce(folder, *arguments):
    command = [sys.executable, "-m", "phy", "reproduce", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_it_draws_into_the_current_folder(tmp_path):
    done = reproduce(tmp_path, "figures/tfde/fig02.png", "--cores", "1")
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "figures/tfde/fig02.pdf").read_bytes().startswith(b"%PDF")


def test_bad_settings_are_refused_by_name(tmp_path):
    done = reproduce(tmp_path, "--config", "effort=quik")
    assert done.returncode == 2
    assert "effort" in done.stderr
    assert "Traceback" not in done.stderr


def test_the_wheel_lists_every_package():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["setuptools"]["packages"]
    present = {".".join(path.parent.relative_to(ROOT).parts) for path in ROOT.glob("phy/**/__init__.py")}
    assert set(listed) == present | {"phy.suite"}
