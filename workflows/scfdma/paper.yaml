title: >-
  Low Complexity Time-Concatenated Turbo Equalization for Block Transmission without Guard Interval:
  Part 2—Application to SC-FDMA
authors: [Hui Zhou, Khoirul Anwar, Tad Matsumoto]

shared:
  code: &code {generators: ["7", "5"]}
  waveform: &waveform {kind: sc_fdma, block: 512, prefix: 0, users: 2, mapping: distributed}
  localized: &localized {<<: *waveform, mapping: localized}
  receiver: &receiver {equalizer: chatue, iterations: 4, window: 3}
  doped_receiver: &doped_receiver {<<: *receiver, iterations: 10}
  chatue: &chatue
    code: *code
    modulation: bpsk
    waveform: *waveform
    channel: {profile: uniform, paths: 64}
    receiver: *receiver
    sweep: {ebn0_db: [0, 2, 4, 5, 6, 7, 7.5]}
    stop: {frame_errors: 700, frames: 260000}
    seed: 1
  doped: &doped
    <<: *chatue
    code: {<<: *code, doping: 8}
    receiver: *doped_receiver
    sweep: {ebn0_db: [0, 2, 3, 4, 5, 6, 6.5, 7.25]}
    stop: {frame_errors: 250, frames: 320000}
  prefixed: &prefixed
    <<: *chatue
    waveform: {<<: *waveform, prefix: 64}
    receiver: {equalizer: sc_mmse, iterations: 4}
    stop: {frame_errors: 1500, frames: 500000}
  punctured: &punctured
    <<: *prefixed
    code: {<<: *code, puncture: [[1, 1, 1, 0], [1, 1, 1, 1]]}
    waveform: &punctured_waveform {<<: *waveform, block: 448, prefix: 64}
    sweep: {ebn0_db: [0, 2, 4, 5, 6, 7, 7.75]}
  compensated: &compensated
    <<: *chatue
    receiver: {equalizer: cp_compensation, iterations: 4}
    stop: {frame_errors: 500, frames: 100000}
  # For curves that only complete a figure: no claim is measured deep on them.
  shallow: &shallow
    sweep: {ebn0_db: [0, 2, 3, 4, 5, 6, 7]}
    stop: {frame_errors: 200, frames: 16000}
  at_6_db: &at_6_db
    <<: *chatue
    sweep: {ebn0_db: [6]}
    stop: {frame_errors: 1000, frames: 30000}
  over_frame: &over_frame
    <<: *at_6_db
    stop: {frame_errors: 100, frames: 2500}
  to_1e-3: &to_1e-3
    <<: *chatue
    sweep: {ebn0_db: [4.4, 4.9]}
  to_1e-4: &to_1e-4
    sweep: {ebn0_db: [0, 4, 5, 6, 7]}
    stop: {frame_errors: 100, frames: 12000}
  full: &full
    receiver: {covariance: full}
    sweep: {ebn0_db: [2.5, 4]}
    stop: {frame_errors: 50, frames: 250}
  ber: &ber {x_label: Eb/N0 (dB), y_label: BER}
  exit: &exit
    chart: exit
    x_label: Equalizer input, decoder output (bit)
    y_label: Equalizer output, decoder input (bit)
    y_scale: linear

curves:
  chatue: {<<: *chatue, shards: 3}
  doped: {<<: *doped, shards: 3}
  prefixed: {<<: *prefixed, shards: 2}
  punctured: {<<: *punctured, shards: 2}
  compensated: *compensated
  chatue_localized:
    <<: *chatue
    waveform: *localized
    sweep: {ebn0_db: [0, 2, 4, 5, 6, 7]}
    stop: {frame_errors: 350, frames: 50000}
  doped_localized: {<<: [*shallow, *doped], waveform: *localized}
  punctured_localized: {<<: *punctured, waveform: {<<: *punctured_waveform, mapping: localized}, stop: {frame_errors: 200, frames: 50000}}
  compensated_localized: {<<: [*shallow, *compensated], waveform: *localized}
  # With the neighbours' information held fixed, a window would change nothing.
  neighbours_known: &pinned
    <<: *doped
    receiver: {equalizer: chatue, iterations: 10, neighbours: known}
    sweep: {ebn0_db: [0, 2, 3, 4, 5, 6, 6.5]}
    stop: {frame_errors: 400, frames: 60000}
  neighbours_unknown: {<<: *pinned, receiver: {equalizer: chatue, iterations: 10, neighbours: unknown}}
  diagonal_covariance: {<<: *to_1e-3, sweep: {ebn0_db: [4.4, 4.9, 5.4]}, stop: {frame_errors: 1000, frames: 30000}}
  full_covariance: {<<: *to_1e-3, receiver: {<<: *receiver, covariance: full}, stop: {frame_errors: 100, frames: 1500}, shards: 2}
  users_2: *at_6_db
  users_4: {<<: *at_6_db, waveform: {<<: *waveform, users: 4}}
  users_8: {<<: *at_6_db, waveform: {<<: *waveform, users: 8}}
  users_16: {<<: *at_6_db, waveform: {<<: *waveform, users: 16}}
  users_32: {<<: *at_6_db, waveform: {<<: *waveform, users: 32}}
  users_64: {<<: *at_6_db, waveform: {<<: *waveform, users: 64}}
  # Over-frame interleaving: a codeword of 1024 coded bits, however many blocks that takes.
  over_frame_2: {<<: *over_frame, code: {<<: *code, span: 4}, stop: {frame_errors: 200, frames: 15000}}
  over_frame_4: {<<: *over_frame, code: {<<: *code, span: 8}, waveform: {<<: *waveform, users: 4}}
  over_frame_8: {<<: *over_frame, code: {<<: *code, span: 16}, waveform: {<<: *waveform, users: 8}}
  over_frame_16: {<<: *over_frame, code: {<<: *code, span: 32}, waveform: {<<: *waveform, users: 16}}
  over_frame_32: {<<: *over_frame, code: {<<: *code, span: 64}, waveform: {<<: *waveform, users: 32}}
  over_frame_64: {<<: *over_frame, code: {<<: *code, span: 128}, waveform: {<<: *waveform, users: 64}, stop: {frames: 4096}}

studies:
  covariance:
    function: covariance_terms
    scenario: {<<: *chatue, sweep: {ebn0_db: [5]}}
    arguments: {information: 0.6}
  exit: {function: exit_chart, scenario: {<<: *chatue, sweep: {ebn0_db: [5]}}}
  exit_doped: {function: exit_chart, scenario: {<<: *doped, sweep: {ebn0_db: [5]}}}
  complexity:
    function: complexity
    scenario: *at_6_db
    arguments: {subcarriers: [64, 128, 256, 512, 1024, 2048]}

readings:
  # The accumulator's gain against the length of its codeword. The links it is compared with keep one block.
  doped_span_4:
    title: The doped codeword over 4 blocks
    curves:
      doped: &doped_span_4
        code: {span: 4}
        sweep: {ebn0_db: [3, 3.5, 4, 4.5, 5.25]}
        stop: {frame_errors: 40, frames: 20000}
  doped_chain_2:
    title: The doped codeword over 2 blocks, in a long chain
    curves:
      doped:
        code: {span: 2}
        receiver: &chain {window: null}
        sweep: {ebn0_db: [4, 5, 5.5, 6.25]}
        stop: {frame_errors: 50, frames: 70000}
  doped_chain_4:
    title: The doped codeword over 4 blocks, in a long chain
    curves:
      doped: {<<: *doped_span_4, receiver: *chain, stop: {frame_errors: 50, frames: 35000}}
  doped_chain_8:
    title: The doped codeword over 8 blocks, in a long chain
    curves:
      doped: {code: {span: 8}, receiver: *chain, sweep: {ebn0_db: [3, 3.5, 4, 4.5]}, stop: {frame_errors: 50, frames: 12000}}
  span_4:
    title: Every codeword over 4 blocks
    level: 1.0e-4
    curves:
      doped: *doped_span_4
      chatue: &span_4 {<<: *to_1e-4, code: {span: 4}, stop: {frame_errors: 60, frames: 2500}}
      chatue_localized: *span_4
      prefixed: *span_4
      punctured: *span_4
      compensated: *span_4
  long_chain:
    title: A long chain in place of the 3-block window
    level: 1.0e-4
    curves:
      chatue: &long_chain {<<: *to_1e-4, receiver: *chain, stop: {frame_errors: 200, frames: 30000}}
      chatue_localized: *long_chain
      doped: *long_chain
  recursive:
    title: The recursive systematic form of the code
    level: 1.0e-4
    curves:
      chatue: &recursive {<<: *to_1e-4, code: {feedback: "7"}}
      chatue_localized: *recursive
      doped: {<<: *recursive, sweep: {ebn0_db: [5, 5.5, 6.25]}, stop: {frame_errors: 60, frames: 24000}}
      prefixed: *recursive
      punctured: *recursive
      compensated: *recursive
  full_covariance:
    title: The full covariance in place of Eq. 23
    level: 1.0e-2
    curves: {chatue: *full, chatue_localized: {<<: *full, sweep: {ebn0_db: [3, 4.5]}}, doped: {<<: *full, sweep: {ebn0_db: [3.25, 4.25]}}}

errata:
  - {text: "In the text we had, Eqs. 3-4 have K and M the wrong way round.", figures: [fig02, fig10]}
  - text: >-
      In the text we had, Eqs. 28-29 keep only L-1 symbols of a neighbouring block. What interferes is L-1
      samples of its spread signal, and all K symbols shape those.
    figures: &without_prefix [fig04, fig05, fig06, fig07, fig08, fig09, fig10]
  - text: >-
      In the text we had, users never disturb each other. But interference between blocks is not circulant, so
      it leaks across users; we cancel and count every user's.
    figures: *without_prefix
  - text: In the text we had, Eq. 15 writes an inverse of r where the residual is meant.
    figures: *without_prefix
  - text: >-
      In the text we had, Eq. 18 scales the noise by K/M. That belongs to the system SNR of Eq. 5: unitary
      transforms leave the noise in a bin as it is.
    figures: *without_prefix
  - text: >-
      In the text we had, the code is called non-systematic, recursive and "RSRCC". We use the feed-forward
      (7,5), and run the recursive one as an alternative.
    figures: [fig05, fig06, fig07, fig08, fig09, fig10]
  - text: >-
      The text we had does not describe CP compensation (its reference 10). Our stand-in cancels the previous
      block's tail, rebuilds the missing cyclic part from soft symbols, and iterates.
    figures: [fig10]

figures:
  fig01: {kind: diagram, caption: "The multi-user SC-FDMA transceiver with no prefix, redrawn from the text."}
  fig02: {kind: computed, caption: Localized and distributed mapping of users to sub-carriers.}
  fig03: {kind: diagram, caption: "The chain of equalizers and decoders over three blocks, redrawn from the text."}
  fig04:
    kind: result
    custom: true
    caption: Magnitudes of the four terms of the covariance in Eq. 17, with every mutual information at 0.6.
    panels:
      # Each series is a square matrix, row after row.
      - chart: other
        x_label: Column
        y_label: Row
        y_scale: linear
        series:
          ici: {label: Residual ICI, study: covariance}
          noise: {label: Noise, study: covariance}
          past: {label: Past block, study: covariance}
          future: {label: Future block, study: covariance}
      - <<: *ber
        series:
          diagonal: {label: Diagonal covariance, curve: diagonal_covariance, hidden: true}
          full: {label: Full covariance, curve: full_covariance, hidden: true}
  fig05:
    kind: result
    caption: EXIT chart of user 1 at Eb/N0 = 5 dB, projected over user 2, with no accumulator.
    panels:
      - <<: *exit
        series:
          upper: {label: "Equalizer, neighbours known", study: exit}
          lower: {label: "Equalizer, neighbours unknown", study: exit}
          decoder: {label: "Decoder (7,5)", study: exit, style: reference}
          trajectory: {label: Measured trajectory, study: exit, style: trajectory}
          lower_point: {label: P, study: exit, style: point}
          upper_point: {label: Q, study: exit, style: point}
          lower_meeting: {label: Decoder output at P, study: exit, hidden: true}
          upper_meeting: {label: Decoder output at Q, study: exit, hidden: true}
          iterations_needed: {label: Iterations needed, study: exit, hidden: true}
  fig06:
    kind: result
    caption: >-
      User 1 with the doped accumulator (DA): (a) the EXIT chart at Eb/N0 = 5 dB; (b) BER with the neighbours'
      mutual information held at 0 and at 1.
    panels:
      - <<: *exit
        title: (a) EXIT chart
        series:
          upper: {label: "Equalizer and DA, neighbours known", study: exit_doped}
          lower: {label: "Equalizer and DA, neighbours unknown", study: exit_doped}
          decoder: {label: "Decoder (7,5)", study: exit_doped, style: reference}
          trajectory: {label: Measured trajectory, study: exit_doped, style: trajectory}
          iterations_needed: {label: Iterations needed, study: exit_doped, hidden: true}
          iterations_undoped: {label: Iterations needed without DA, study: exit, output: iterations_needed, hidden: true}
      - <<: *ber
        title: (b) BER
        series:
          neighbours_unknown: {label: Neighbours' MI = 0, curve: neighbours_unknown, user: 1}
          neighbours_known: {label: Neighbours' MI = 1, curve: neighbours_known, user: 1}
  fig07:
    kind: result
    caption: BER of each user with no accumulator, beside SC-FDMA with a cyclic prefix (CP) of 64 samples.
    panels:
      - <<: *ber
        title: (a) User 1
        series:
          first_pass_1: {label: "CHATUE, 1 iteration", curve: chatue, user: 1, iteration: 1}
          chatue_1: {label: "CHATUE, 4 iterations", curve: chatue, user: 1}
          prefixed_1: {label: "CP, 4 iterations", curve: prefixed, user: 1}
      - <<: *ber
        title: (b) User 2
        series:
          first_pass_2: {label: "CHATUE, 1 iteration", curve: chatue, user: 2, iteration: 1}
          chatue_2: {label: "CHATUE, 4 iterations", curve: chatue, user: 2}
          prefixed_2: {label: "CP, 4 iterations", curve: prefixed, user: 2}
  fig08:
    kind: result
    caption: BER of each user with the doped accumulator (DA), beside SC-FDMA with a cyclic prefix (CP).
    panels:
      - <<: *ber
        title: (a) User 1
        series:
          first_pass_1: {label: "CHATUE with DA, 1 iteration", curve: doped, user: 1, iteration: 1}
          doped_1: {label: "CHATUE with DA, 10 iterations", curve: doped, user: 1}
          prefixed_1: {label: "CP, 4 iterations", curve: prefixed, user: 1}
          doped: {label: "CHATUE with DA, both users", curve: doped, hidden: true}
          prefixed: {label: "CP, both users", curve: prefixed, hidden: true}
      - <<: *ber
        title: (b) User 2
        series:
          first_pass_2: {label: "CHATUE with DA, 1 iteration", curve: doped, user: 2, iteration: 1}
          doped_2: {label: "CHATUE with DA, 10 iterations", curve: doped, user: 2}
          prefixed_2: {label: "CP, 4 iterations", curve: prefixed, user: 2}
  fig09:
    kind: result
    caption: BER at Eb/N0 = 6 dB against the number of users that share 512 sub-carriers, with no accumulator.
    panels:
      - chart: other
        x_label: Users
        x_scale: log
        y_label: BER
        series:
          per_block:
            label: One codeword per block
            curves: {2: users_2, 4: users_4, 8: users_8, 16: users_16, 32: users_32, 64: users_64}
          over_frame:
            label: Over-frame interleaving
            curves: {2: over_frame_2, 4: over_frame_4, 8: over_frame_8, 16: over_frame_16, 32: over_frame_32, 64: over_frame_64}
  fig10:
    kind: result
    caption: >-
      BER at one information rate and block duration. CP compensation is our stand-in: the paper does not
      describe its own.
    panels:
      - <<: *ber
        title: (a) Distributed
        series:
          chatue: {label: CHATUE, curve: chatue}
          doped: {label: CHATUE with DA, curve: doped}
          punctured: {label: Punctured CP, curve: punctured}
          compensated: {label: CP compensation (our stand-in), curve: compensated}
      - <<: *ber
        title: (b) Localized
        series:
          chatue_localized: {label: CHATUE, curve: chatue_localized}
          doped_localized: {label: CHATUE with DA, curve: doped_localized}
          punctured_localized: {label: Punctured CP, curve: punctured_localized}
          compensated_localized: {label: CP compensation (our stand-in), curve: compensated_localized}

tables:
  table1:
    caption: The paper's operation counts, evaluated, beside our measured time per iteration.
    study: complexity
    x_label: subcarriers
