"""`decode` beside other exact decoders: float32 in and out, 64 frames of 2048 bits, one core."""

import ctypes
import os
import shutil
import subprocess
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import phy

FRAMES, BITS = 64, 2048
TIMES_ITPP = {("7", "5"): 80, ("13", "15"): 120, ("133", "171"): 250}


@pytest.fixture(scope="module")
def itpp_library(tmp_path_factory):
    if not shutil.which("c++"):
        pytest.skip("timing IT++ needs a C++ compiler")
    library = tmp_path_factory.mktemp("itpp") / "shim.so"
    header = subprocess.run(
        ["c++", "-E", "-xc++", "-"], input=b"#include <itpp/comm/siso.h>", capture_output=True, check=False
    )
    if header.returncode:
        pytest.skip("IT++ is not installed (Debian: apt install libitpp-dev)")
    source = Path(__file__).with_name("itpp_shim.cpp")
    subprocess.run(["c++", "-O2", "-shared", "-fPIC", source, "-o", library, "-litpp"], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OMP_NUM_THREADS", "1")  # OpenMP reads it as it loads
        return ctypes.CDLL(os.fspath(library))


def itpp(request, generators, memory):
    library = request.getfixturevalue("itpp_library")

    def decode(llr):
        info, extrinsic = np.empty((FRAMES, BITS), np.float32), np.empty_like(llr)
        taps = (int(generator, 8) for generator in generators)
        library.decode(*taps, memory, FRAMES, BITS + memory, llr.ctypes, info.ctypes, extrinsic.ctypes)
        return info, extrinsic

    return decode


def komm(request, generators, memory):
    komm = pytest.importorskip("komm", reason="komm is not installed")
    oldest_bit_highest = [int(f"{int(generator, 8):0{memory + 1}b}"[::-1], 2) for generator in generators]
    code = komm.TerminatedConvolutionalCode(komm.ConvolutionalCode([oldest_bit_highest]), BITS)
    decoder = komm.BCJRDecoder(code)
    return lambda llr: (decoder.decode(llr),)


def sionna(request, generators, memory):
    conv = pytest.importorskip("sionna.phy.fec.conv", reason="Sionna is not installed (sionna-no-rt)")
    torch = import_module("torch")
    torch.set_num_threads(1)
    taps = tuple(f"{int(generator, 8):0{memory + 1}b}" for generator in generators)
    decoder = conv.BCJRDecoder(gen_poly=taps, terminate=True, hard_out=False, algorithm="map")

    def decode(llr):
        with torch.inference_mode():
            return (-decoder(torch.from_numpy(-llr)).numpy(),)  # its LLRs are ln P(1)/P(0)

    return decode


def noisy_codewords(code):
    """At Eb/N0 = 3 dB."""
    rng = np.random.default_rng(1)
    sent = 1.0 - 2 * code.encode(rng.integers(2, size=(FRAMES, BITS)))
    return (4 * sent + np.sqrt(8) * rng.standard_normal(sent.shape)).astype(np.float32)


def builds():
    has_avx2 = import_module("phy.kernels._portable").CPU_HAS_AVX2
    return ["portable", "avx2"] if has_avx2 else ["portable"]


def decoder_of_build(build, code, llr):
    kernels, coding = import_module(f"phy.kernels._{build}"), import_module("phy.coding.bcjr")

    def decode():
        chosen, coding.native = coding.native, kernels
        try:
            return code.decode(llr)
        finally:
            coding.native = chosen

    return decode


@pytest.mark.benchmark(group="peer decoders")
@pytest.mark.parametrize("generators", TIMES_ITPP, ids=",".join)
@pytest.mark.parametrize("peer", [itpp, komm, sionna])
def test_beside_a_peer(request, fastest, report, peer, generators):
    code = phy.ConvolutionalCode(generators)
    llr, theirs = noisy_codewords(code), peer(request, generators, code.trellis.memory)
    # komm and Sionna give only the information bits' LLRs.
    for expected, found in zip(theirs(llr), code.decode(llr), strict=False):
        is_moderate = np.abs(expected) <= 20
        assert is_moderate.mean() > 0.2
        np.testing.assert_allclose(found[is_moderate], expected[is_moderate], atol=2e-3)

    repeats = 5  # a peer's run is long, so ours gets several turns in each round
    ours = [decoder_of_build(build, code, llr) for build in builds() for _ in range(repeats)]
    peer_seconds, *seconds = fastest(lambda: theirs(llr), *ours, rounds=8)
    for build, best in zip(builds(), np.reshape(seconds, (-1, repeats)).min(axis=1), strict=True):
        report(
            f"decode ({','.join(generators)}), {build}: times {peer.__name__}",
            peer_seconds / best,
            at_least=TIMES_ITPP[generators] if peer is itpp and build == builds()[-1] else None,
            note=f"{FRAMES * BITS / best / 1e6:.1f} and {FRAMES * BITS / peer_seconds / 1e6:.3f} Mbit/s",
        )


@pytest.mark.benchmark(group="decode")
@pytest.mark.parametrize("generators", TIMES_ITPP, ids=",".join)
@pytest.mark.parametrize("build", ["portable", "avx2"])
def test_decode(fastest, build, generators):
    if build not in builds():
        pytest.skip(f"this CPU does not run {build}")
    code = phy.ConvolutionalCode(generators)
    decode = decoder_of_build(build, code, noisy_codewords(code))
    assert all(output.dtype == np.float32 for output in decode())
    fastest(decode, rounds=30)
