"""Builds a scenario's parts, and sends batches of frames through them."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from phy.arrays import ALL, Bits, Complex64, Float32, Mask
from phy.channel.fading import FixedChannel, RayleighChannel
from phy.channel.noise import complex_gaussian
from phy.coding.accumulator import DopedAccumulator
from phy.coding.bcjr import CERTAIN_LLR, to_odds
from phy.coding.convolutional import ConvolutionalCode
from phy.coding.interleaved import InterleavedCode
from phy.equalizers.block import Receiver
from phy.equalizers.chatue import Chatue
from phy.equalizers.cp_compensation import CpCompensation
from phy.equalizers.dfe import dfe
from phy.equalizers.fddf import fddf_hard, fddf_soft
from phy.equalizers.mmse_le import mmse_le
from phy.equalizers.prefixed import BlockEqualizer, Feedback, PacketReceiver, PrefixedReceiver
from phy.equalizers.sc_mmse import sc_mmse
from phy.equalizers.tddf import tddf_soft
from phy.equalizers.unprefixed import UnprefixedReceiver
from phy.simulation import sections
from phy.simulation.scenario import Scenario
from phy.waveform import stream
from phy.waveform.constellation import CONSTELLATIONS
from phy.waveform.fourier import dft, frequency_response
from phy.waveform.packet import Packet
from phy.waveform.sc_fdma import ScFdma
from phy.waveform.shaping import Shaped


@dataclass(frozen=True)
class Transmission:
    """A batch as the receiver has it. Frames run trial by trial, and each holds a codeword of every user."""

    receiver: Receiver
    code: InterleavedCode
    accumulator: DopedAccumulator | None
    rings: stream.Rings
    decoded: Mask  # (frames of a trial,) those that the receiver works on
    counted: Mask  # (frames of a trial,) those whose errors count


@dataclass(frozen=True)
class Truth:
    """What was sent, (frames, users, n): for counting, and never for the receiver."""

    bits: Bits
    coded: Bits  # interleaved, before any accumulator


def make_channel(channel: sections.Channel, prefix: int) -> FixedChannel | RayleighChannel:
    each = channel.normalize == "each"
    match channel:
        case sections.Awgn():
            return FixedChannel([1])
        case sections.Fixed():
            return FixedChannel(channel.taps)
        case sections.Uniform():
            return RayleighChannel(np.ones(channel.paths), normalize_each=each)
        case sections.Exponential():
            return RayleighChannel(
                10 ** (-channel.decay_db * np.arange(channel.paths) / 10), normalize_each=each
            )
        case _:
            return RayleighChannel.from_paths(channel.table.sampled(max(channel.length, prefix)), each)


def make_waveform(waveform: sections.Waveform) -> ScFdma | Shaped:
    match waveform:
        case sections.Shaped():
            return Shaped(waveform.block, waveform.users, waveform.kept, waveform.power)
        case sections.ScFdma():
            return ScFdma(waveform.block, waveform.users, waveform.mapping)
        case _:
            return ScFdma(waveform.block)


def certain(bits: Bits) -> Float32:
    """The LLRs of a genie."""
    return np.float32(CERTAIN_LLR) - np.float32(2 * CERTAIN_LLR) * bits


class Link:
    """Transmitter, channel and receiver of a scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self.scenario = scenario
        code, waveform, window = scenario.code, scenario.waveform, scenario.receiver.window
        self.code = ConvolutionalCode(code.generators, code.feedback, code.puncture) if code else None
        self.accumulator = DopedAccumulator(code.doping) if code and code.doping else None
        self.constellation = CONSTELLATIONS[scenario.modulation]
        self.waveform = make_waveform(waveform)
        self.channel = make_channel(scenario.channel, waveform.prefix)
        self.packet = Packet(waveform.block, waveform.pilots, waveform.prefix) if waveform.pilots else None
        places = np.arange(scenario.trial_frames)
        self.decoded = places < (window or len(places))
        self.counted = places == window // 2 if window else self.decoded

    def transmit(
        self,
        rng: np.random.Generator,
        trials: int,
        noise: float,
        taps: Complex64 | None = None,
        pinned_users: int | None = None,
    ) -> tuple[Transmission, Truth]:
        """Sends `trials` independent trials, through `taps` if given and through new channels if not.

        `receiver.neighbours` applies to the first `pinned_users` users; by default to all.
        """
        scenario, users = self.scenario, self.waveform.users
        frames = trials * scenario.trial_frames
        code = InterleavedCode(self.code, frames, users, scenario.room, rng)
        count = frames * users * code.info_bits
        random = rng.bit_generator.random_raw(count // 64 + 1).view(np.uint8)
        bits = np.unpackbits(random, count=count).reshape(frames, users, -1)
        coded = code.encode(bits)
        sent = self.accumulator.encode(coded) if self.accumulator else coded
        symbols = self.constellation.modulate(sent).reshape(frames, users, scenario.span, -1)
        if taps is None:
            taps = self.channel.draw(rng, symbols.shape[:-1])

        rings = stream.Rings.of(trials, scenario.trial_frames)
        receiver: Receiver
        if scenario.receiver.is_unprefixed:
            assert isinstance(self.waveform, ScFdma)
            received = stream.send(self.waveform, symbols, taps, rings, noise, rng)
            receiver = self._unprefixed_receiver(received, sent[:, :pinned_users])
        else:
            receiver = self._through_prefix(symbols, taps, noise, rng)
        if scenario.receiver.feedback == "perfect":
            receiver.feed_back(ALL, to_odds(certain(sent)), np.zeros(sent.shape, np.float32))
        return Transmission(receiver, code, self.accumulator, rings, self.decoded, self.counted), Truth(
            bits, coded
        )

    def _unprefixed_receiver(self, received: stream.Stream, pinned_bits: Bits) -> UnprefixedReceiver:
        settings = self.scenario.receiver
        kind: type[UnprefixedReceiver] = Chatue if settings.equalizer == "chatue" else CpCompensation
        if settings.covariance == "full":
            from phy.equalizers.full_covariance import FullChatue  # scipy.linalg is slow to import

            kind = FullChatue
        pinned = (
            None
            if settings.neighbours == "decoded"
            else certain(pinned_bits) * (settings.neighbours == "known")
        )
        return kind(received, self.constellation, pinned)

    def _through_prefix(
        self, symbols: np.ndarray, taps: Complex64, noise: float, rng: np.random.Generator
    ) -> PrefixedReceiver:
        """A prefix that covers the channel makes it a gain on each bin, and users' bins do not overlap."""
        settings, packet = self.scenario.receiver, self.packet
        if packet:
            gains = frequency_response(taps, packet.length)
            received = dft(packet.embed(symbols)) + packet.known_spectrum
        else:
            gains, received = self.waveform.gains(taps, noise), dft(symbols)
        received *= gains
        received += complex_gaussian(rng, received.shape, noise)

        feedback = Feedback(self.constellation, symbols.shape, hard=settings.equalizer == "fddf_hard")
        parts = self._block_equalizer(), self.constellation, feedback, received, gains, noise
        if packet:
            return PacketReceiver(*parts, packet, settings.estimation_error if settings.estimator else None)
        return PrefixedReceiver(*parts)

    def _block_equalizer(self) -> BlockEqualizer:
        settings, prefix = self.scenario.receiver, self.scenario.waveform.prefix
        most = self.waveform.symbols - 1
        if settings.equalizer == "mmse_le":
            ahead = min(prefix if settings.taps_ahead is None else settings.taps_ahead, most)
            return partial(mmse_le, ahead=ahead, back=min(settings.taps_back, most - ahead))
        if settings.equalizer == "dfe":
            taps = settings.feedback_taps or min(max(prefix, 1), most)
            data = self.packet.data if self.packet else ALL
            return partial(dfe, taps=taps, point=self.constellation.zeros, data=data)
        plain: dict[str, BlockEqualizer] = {
            "sc_mmse": sc_mmse,
            "tddf_soft": tddf_soft,
            "fddf_soft": fddf_soft,
            "fddf_hard": fddf_hard,
        }
        return plain[settings.equalizer]
