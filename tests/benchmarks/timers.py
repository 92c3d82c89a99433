"""Timers, which are functions that return CPU seconds: for this process, and for another build or commit.

As a script this file is the other process, so it uses only what the baseline commit has too.
"""

import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path

import phy
from phy.simulation.batches import trials_per_batch


def cpu_timer(function, *arguments):
    def timer():
        start = time.process_time()
        function(*arguments)
        return time.process_time() - start

    return timer


def frame_timer(run, link, batches=1):
    return lambda: run(link, batches)[0]


def with_build(build, module, function, *arguments):
    """Calls a function while `module` takes its kernels from that build."""
    caller = import_module(module)
    chosen, caller.native = caller.native, import_module(f"phy.kernels._{build}")
    try:
        return function(*arguments)
    finally:
        caller.native = chosen


def in_whole_batches(link, batches):
    """A batch that the frame limit cuts short is still run whole, which would distort the time per frame."""
    scenario = phy.load_scenario(link)
    counted = 1 if scenario.receiver.window else scenario.trial_frames
    frames = batches * trials_per_batch(scenario) * counted * scenario.waveform.users
    return phy.load_scenario(link | {"stop": {"frames": frames}})


@contextmanager
def simulator(checkout, build=""):
    """A process of that checkout, as a function from a link to its seconds per frame and first BER."""
    environment = os.environ | {"PYTHONPATH": os.fspath(checkout), "PHY_KERNELS": build}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, __file__], env=environment, **pipes) as process:

        def run(link, batches=1):
            print(json.dumps([link, batches]), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        assert Path(process.stdout.readline().rstrip("\n")).samefile(Path(checkout, "phy"))
        yield run


def _serve():
    print(Path(phy.__file__).parent, flush=True)
    for line in sys.stdin:
        scenario = in_whole_batches(*json.loads(line))
        start = time.process_time()
        first, *_ = phy.simulate(scenario)
        print(json.dumps([(time.process_time() - start) / scenario.stop.frames, first.ber]), flush=True)


if __name__ == "__main__":
    _serve()
