import errno
import json
import os

import pytest

import phy
from phy.simulation import checkpoints, monte_carlo
from phy.simulation.batches import trials_per_batch
from tests.simulation.scenarios import TWO_USERS, UNPREFIXED, exactly, keys, scenario

BATCH = trials_per_batch(scenario())
FOUR_BATCHES = scenario(stop={"frames": 4 * BATCH})


@pytest.fixture(scope="module")
def unbroken():
    return exactly(phy.simulate(FOUR_BATCHES))


def rows_and_batches(link, store):
    """The results, and how many batches had to be run for them."""
    calls = []
    return exactly(phy.simulate(link, store=store, progress=lambda *call: calls.append(call))), len(calls)


def only_file(store):
    (path,) = store.iterdir()
    return path


def test_a_second_run_repeats_only_the_last_batch(tmp_path, unbroken):
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 4)
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 1)


@pytest.mark.parametrize(
    "link",
    [{}, keys(UNPREFIXED, receiver={"window": 3}), TWO_USERS | {"sampling": "importance"}],
    ids=["plain", "windowed", "weighted"],
)
@pytest.mark.parametrize(("limit", "low", "high"), [("frames", 4200, 6500), ("frame_errors", 900, 1400)])
def test_limits_may_be_raised_and_lowered(tmp_path, link, limit, low, high):
    short, long = (scenario(link, stop={limit: value}) for value in (low, high))
    long_rows, long_batches = rows_and_batches(long, None)
    short_rows, short_batches = rows_and_batches(short, tmp_path)
    assert short_batches > 1
    assert rows_and_batches(long, tmp_path) == (long_rows, long_batches - short_batches + 1)
    stored = only_file(tmp_path).read_bytes()
    assert rows_and_batches(short, tmp_path)[0] == short_rows
    assert only_file(tmp_path).read_bytes() == stored


def test_an_interruption_keeps_the_finished_batches(tmp_path, unbroken):
    def interrupt(snr_db, share):
        if share > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        phy.simulate(FOUR_BATCHES, store=tmp_path, progress=interrupt)
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 2)


def test_a_full_disk_keeps_the_last_checkpoint(tmp_path, monkeypatch, unbroken):
    room = [None]

    def fsync(descriptor):
        if not room:
            os.ftruncate(descriptor, 10)
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        room.pop()

    with monkeypatch.context() as patch:
        patch.setattr(monte_carlo, "_SECONDS_BETWEEN_CHECKPOINTS", -1)
        patch.setattr(os, "fsync", fsync)
        with pytest.raises(OSError, match="No space left") as raised:
            phy.simulate(FOUR_BATCHES, store=tmp_path)
    assert raised.value.filename == str(only_file(tmp_path))
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 3)


def with_one_more_frame(content):
    stored = json.loads(content)
    stored["tally"]["n"] += 1
    return json.dumps(stored).encode()


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "zeroed": lambda content: bytes(len(content)),
    "not text": lambda content: b"\xff\x80" + content,
    "a changed count": with_one_more_frame,
    "a later version": lambda content: json.dumps(json.loads(content) | {"version": 99}).encode(),
    "a list": lambda content: b"[1, 2]",
    "other keys": lambda content: b'{"a": 1}',
    "deeply nested": lambda content: b"[" * 100_000,
}


@pytest.mark.parametrize("damage", DAMAGE.values(), ids=list(DAMAGE))
def test_a_damaged_checkpoint_is_replaced(tmp_path, unbroken, damage):
    phy.simulate(FOUR_BATCHES, store=tmp_path)
    path = only_file(tmp_path)
    whole = path.read_bytes()
    path.write_bytes(damage(whole))
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 4)
    assert path.read_bytes() == whole


@pytest.mark.parametrize("foreign", [{"seed": 2}, {"sweep": {"ebn0_db": 5}}, {"receiver": {"iterations": 3}}])
def test_a_foreign_checkpoint_is_not_used_even_under_the_right_name(tmp_path, unbroken, foreign):
    ours, theirs = tmp_path / "ours", tmp_path / "theirs"
    phy.simulate(FOUR_BATCHES, store=ours)
    phy.simulate(scenario(foreign, stop={"frames": 2 * BATCH}), store=theirs)
    only_file(theirs).replace(only_file(ours))
    assert rows_and_batches(FOUR_BATCHES, ours) == (unbroken, 4)


def test_counts_of_other_code_are_not_used(tmp_path, monkeypatch, unbroken):
    with monkeypatch.context() as patch:
        patch.setattr(checkpoints, "library_hash", lambda: "0" * 16)
        phy.simulate(FOUR_BATCHES, store=tmp_path)
    assert rows_and_batches(FOUR_BATCHES, tmp_path) == (unbroken, 4)
