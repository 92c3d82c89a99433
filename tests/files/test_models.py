from typing import Annotated, Literal

import pytest
from pydantic import Field, model_validator

from phy.errors import InputError
from phy.files.models import StrictModel, load_model, validate


class Flat(StrictModel):
    profile: Literal["flat"]


class Decaying(StrictModel):
    profile: Literal["decaying"]
    paths: int = Field(default=2, ge=1)
    decay_db: float = 0

    @model_validator(mode="after")
    def _has_room_to_decay(self):
        if self.decay_db and self.paths == 1:
            raise InputError("one path cannot decay")
        return self


class Link(StrictModel):
    modulation: Literal["bpsk", "qpsk"] = "bpsk"
    channel: Annotated[Flat | Decaying, Field(discriminator="profile")] | None = None
    points: tuple[float, ...] = Field(default=(0,), min_length=1)
    frames: int = 1
    notes: dict[str, str] = Field(default_factory=dict)


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text):
        (tmp_path / "s.yaml").write_text(text, encoding="utf-8")
        return load_model(Link, "s.yaml")

    return load


def test_case_is_ignored_except_in_free_text(load):
    link = load("Modulation: QPSK\nCHANNEL: {Profile: Decaying, Decay_dB: 2,5}\nNotes: {My Key: BPSK}")
    channel = Decaying(profile="decaying", decay_db=2.5)
    assert link == Link(modulation="qpsk", channel=channel, notes={"My Key": "BPSK"})


def test_numbers_in_quotes_and_counts_with_exponents(load):
    assert load("points: ['−1,5', '2', 1.000]\nframes: 1e5") == Link(points=(-1.5, 2, 1), frames=100_000)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("modulaton: bpsk", "modulaton: unknown key; did you mean 'modulation'? Choices: modulation, "),
        ("modulation: qspk", "modulation: 'qspk' is not known; did you mean 'qpsk'? Choices: bpsk, qpsk"),
        ("channel: {profile: flta}", "channel.profile: 'flta' is not known; did you mean 'flat'?"),
        ("channel: {profle: flat}", "channel.profle: unknown key; did you mean 'profile'?"),
        ("channel: {paths: 2}", "channel.profile: is missing"),
        ("channel: {profile: flat, paths: 2}", "channel.paths: unknown key; choices: profile"),
        ("channel: {profile: flat, flat: 2}", "channel.flat: unknown key; choices: profile"),
        ("channel: {profile: decaying, paths: 0}", "channel.paths: must be at least 1, not 0"),
        ("channel: {profile: decaying, paths: 1, decay_db: 1}", "channel: one path cannot decay"),
        ("channel: flat", "channel: expected a mapping"),
        ("points: [true]", "points[0]: expected a number, not true"),
        ("points: [1, nan]", "points[1]: expected a finite number"),
        ("points: [1e999]", "points[0]: expected a finite number"),
        ("points: [.inf]", "points[0]: expected a number, not '.inf'"),
        ("points: [x]", "points[0]: expected a number, not 'x'"),
        ("points: 3,4", "points: 3,4 is ambiguous: write [3.4] or [3, 4]"),
        ("points: []", "points: has 0 entries, but needs at least 1"),
        ("frames: 2.5", "frames: expected a whole number, not 2.5"),
        ("frames: 100,000", "frames: 100,000 is ambiguous"),
        ("frames: 100.000", "frames: 100.000 is ambiguous"),
        ("channel: {profile: decaying, paths: 1,000,000}", "channel.paths: 1,000,000 is ambiguous"),
        ("Notes: {}", "Notes: duplicate key"),
    ],
)
def test_one_mistake_gets_one_line(load, text, message):
    with pytest.raises(InputError) as error:
        load(f"notes: {{}}\n{text}")
    assert str(error.value).startswith(f"s.yaml, line 2: {message}")
    assert "\n" not in str(error.value)


def test_a_merged_value_is_reported_where_it_was_written(load):
    with pytest.raises(InputError, match=r"line 3: channel\.paths"):
        load("channel:\n  <<:\n    paths: many\n  profile: decaying")


def test_many_mistakes_stay_a_short_message(load):
    with pytest.raises(InputError) as error:
        load(f"points: [{', '.join(['x' * 200] * 1000)}]")
    assert len(str(error.value)) < 1000


def test_an_empty_file(load):
    with pytest.raises(InputError, match=r"s\.yaml: is empty"):
        load("# nothing yet\n")


def test_data_from_memory_is_named_by_its_source_and_left_alone():
    data = {"Frames": "many"}
    with pytest.raises(InputError, match=r"^curve a: frames: expected a whole number"):
        validate(Link, data, "curve a")
    assert data == {"Frames": "many"}
