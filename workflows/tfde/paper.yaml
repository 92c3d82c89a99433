title: Turbo Frequency Domain Equalization for Single-Carrier Broadband Wireless Systems
authors: [Benjamin Ng, Chan-Tong Lam, David Falconer]

shared:
  link: &link
    code: {generators: ["133", "171"]}
    modulation: qpsk
    sampling: importance
    stop: {frame_errors: 1000, frames: 3000}
    seed: 1
  sui5: &sui5
    <<: *link
    waveform: &sui5_packet {kind: single_carrier, block: 512, prefix: 60}
    channel: {profile: sui5}
    sweep: {esn0_db: [4, 7, 10, 12, 14, 16, 18, 21, 24]}
    stop: {frame_errors: 2000, frames: 6000}
  urban: &urban
    <<: *link
    waveform: &urban_packet {kind: single_carrier, block: 832, prefix: 80}
    channel: {profile: urban_macro}
    sweep: {esn0_db: [2, 4, 6, 8, 9, 10, 11, 12, 13, 14]}
  # Four passes: the linear one, and then the paper's three iterations.
  tddf: &tddf {equalizer: tddf_soft, iterations: 4}
  fddf_soft: &fddf_soft {<<: *tddf, equalizer: fddf_soft}
  fddf_hard: &fddf_hard {<<: *tddf, equalizer: fddf_hard}
  time_domain: &time_domain {<<: *tddf, equalizer: mmse_le}
  estimated: &estimated {<<: *tddf, estimator: least_squares}
  cheap_sui5: &cheap_sui5
    sweep: {esn0_db: [12, 14, 16, 18]}
    stop: &cheap {frame_errors: 300, frames: 1000}
  cheap_urban: &cheap_urban
    sweep: {esn0_db: [9, 10, 11, 12, 13]}
    stop: *cheap
  ber: &ber {x_label: Es/N0 (dB), y_label: BER}

curves:
  sui5_tddf: {<<: *sui5, receiver: *tddf}
  sui5_fddf_soft: {<<: *sui5, receiver: *fddf_soft}
  sui5_fddf_hard: {<<: *sui5, receiver: *fddf_hard}
  sui5_time_domain: {<<: *sui5, receiver: *time_domain}
  sui5_estimated: {<<: *sui5, receiver: *estimated, waveform: {<<: *sui5_packet, pilots: 64}}
  urban_tddf: {<<: *urban, receiver: *tddf}
  urban_fddf_soft: {<<: *urban, receiver: *fddf_soft}
  urban_fddf_hard: {<<: *urban, receiver: *fddf_hard}
  urban_time_domain: {<<: *urban, receiver: *time_domain}
  urban_estimated: {<<: *urban, receiver: *estimated, waveform: {<<: *urban_packet, pilots: 128}}

readings:
  normalized:
    title: Taps normalized in each block
    curves:
      # With no weak channels left to seek out, plain sampling does better.
      sui5_tddf: &normalized_sui5
        channel: {normalize: each}
        sampling: plain
        sweep: {esn0_db: [2.5, 3, 3.5, 4, 4.5, 5]}
        stop: {frame_errors: 200, frames: 1500}
      sui5_fddf_soft: &iterated {<<: *normalized_sui5, sweep: {esn0_db: [2.5, 3, 3.5, 4]}}
      sui5_fddf_hard: *iterated
      sui5_time_domain: *iterated
      sui5_estimated: &estimating {<<: *normalized_sui5, sweep: {esn0_db: [4, 4.5, 5, 5.5]}}
      # The linear pass is still decided by a few channels with deep notches, so it gets more frames.
      urban_tddf: {<<: *normalized_sui5, sweep: {esn0_db: [3, 3.5, 4, 5.5, 6, 6.5, 7]}, stop: {frame_errors: 200, frames: 8000}}
      urban_fddf_soft: *iterated
      urban_fddf_hard: *iterated
      urban_time_domain: *iterated
      urban_estimated: {<<: *estimating, sweep: {esn0_db: [4, 4.5, 5, 5.5, 6]}, stop: {frame_errors: 200, frames: 3000}}
  three_passes:
    title: Three passes in all, the linear one included
    last_iteration: 3
  sixty_taps:
    title: TE-TD with 60 taps ahead on urban macro too
    curves:
      urban_time_domain: {<<: *cheap_urban, receiver: {taps_ahead: 60}}
  eq46_as_printed:
    title: Eq. 46 as printed
    curves:
      sui5_estimated: {<<: *cheap_sui5, receiver: {estimation_error: as_printed}}
      urban_estimated: {<<: *cheap_urban, receiver: {estimation_error: as_printed}}
  symbol_error:
    title: Soft-symbol error added to the estimator's noise
    curves:
      sui5_estimated: {<<: *cheap_sui5, receiver: {estimation_error: noise_and_symbols}}
      urban_estimated: {<<: *cheap_urban, receiver: {estimation_error: noise_and_symbols}}

errata:
  - text: In the text we had, Eq. 5 has a factor 1/√Q that is no part of the channel's eigenvalues.
    figures: &results [fig06, fig07]
  - {text: "In the text we had, Eq. 16 has lost its denominator |h|² + σ².", figures: *results}
  - text: In the text we had, α in Eq. 19 should be 1 plus ρ times the response of the feedback filter.
    figures: *results
  - {text: "In the text we had, Eq. 22 should feed back the symbols of iteration i-1.", figures: *results}
  - {text: "In the text we had, Eq. 24 needs the factor 1 + ρb.", figures: *results}
  - {text: "In the text we had, the noise term of Eq. 29 is |h|²σ², where |w|²σ² is meant.", figures: *results}
  - {text: "In the text we had, Eq. 32 needs the SINR.", figures: *results}
  - text: >-
      In the text we had, Eq. 46 does not follow from Eqs. 43-45. They give ξ = (σ² + Δ)/(|h|² + σ² + Δ), which
      we use; the printed form is an alternative reading.
    figures: *results
  - {text: "In the text we had, Eq. 49 has one term (1 - 1/ρ) too many.", figures: *results}
  - text: In the text we had, Eqs. 14-16 are singular at ρ = 0. We take the first pass to be the linear FDE.
    figures: *results
  - text: In the text we had, the LLRs are those of real BPSK, although the simulations use QPSK.
    figures: *results

figures:
  fig01: {kind: computed, caption: "The packet, with its pilots and prefix, to scale."}
  fig02: {kind: diagram, caption: "The non-iterative FDE with time-domain decision feedback, redrawn from the text."}
  fig03: {kind: diagram, caption: "The iterative FDE-TDDF, redrawn from the text."}
  fig04: {kind: diagram, caption: "The iterative FDE-FDDF, redrawn from the text."}
  fig05: {kind: diagram, caption: "The iterative FDE-TDDF with channel estimation, redrawn from the text."}
  fig06:
    kind: result
    caption: BER on SUI-5 after the linear pass and three iterations. Channels are importance-sampled.
    panels:
      - <<: *ber
        series:
          linear: {label: Linear FDE, curve: sui5_tddf, iteration: 1}
          tddf_soft: {label: FDE-TDDF-soft, curve: sui5_tddf}
          fddf_soft: {label: FDE-FDDF-soft, curve: sui5_fddf_soft}
          fddf_hard: {label: FDE-FDDF-hard, curve: sui5_fddf_hard}
          time_domain: {label: TE-TD, curve: sui5_time_domain}
          estimated: {label: FDE-TDDF-CE, curve: sui5_estimated}
  fig07:
    kind: result
    caption: BER on urban macro after the linear pass and three iterations. Channels are importance-sampled.
    panels:
      - <<: *ber
        series:
          linear: {label: Linear FDE, curve: urban_tddf, iteration: 1}
          tddf_soft: {label: FDE-TDDF-soft, curve: urban_tddf}
          fddf_soft: {label: FDE-FDDF-soft, curve: urban_fddf_soft}
          fddf_hard: {label: FDE-FDDF-hard, curve: urban_fddf_hard}
          time_domain: {label: TE-TD, curve: urban_time_domain}
          estimated: {label: FDE-TDDF-CE, curve: urban_estimated}
