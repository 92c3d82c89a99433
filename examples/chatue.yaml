# CHATUE with no prefix over 64 Rayleigh paths. docs/scenarios.md describes every key.
code: {generators: ["17", "15"]}
modulation: bpsk
waveform: {kind: single_carrier, block: 512, prefix: 0}
channel: {profile: uniform, paths: 64}
receiver: {equalizer: chatue, iterations: 4}
sweep: {ebn0_db: [3, 4, 5]}
stop: {frame_errors: 200, frames: 100000}
seed: 1
