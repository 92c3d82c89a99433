version: 2
title: Chained Turbo Equalization for Block Transmission without Guard Interval
authors: [Khoirul Anwar, Hui Zhou, Tad Matsumoto]

shared:
  link: &link
    code: {generators: ["17", "15"]}
    modulation: bpsk
    # The paper gives no block length. This is its sister paper's.
    waveform: {kind: single_carrier, block: 512, prefix: 0}
    channel: {profile: uniform, paths: 64}
    receiver: {equalizer: chatue, covariance: full, llr: as_printed, iterations: 9}
    sweep: {ebn0_db: [0, 1, 2, 3, 4, 5, 6]}
    seed: 1

budget: {claim: 120, reading: 12, point: 6}

curves:
  chatue: *link
  coded_awgn:
    <<: *link
    channel: {profile: awgn}
    receiver: {equalizer: sc_mmse, iterations: 1}
    sweep: {ebn0_db: [0, 1, 2, 3, 4, 5]}

studies:
  exit:
    function: exit_chart
    scenario:
      <<: *link
      code: {generators: ["7", "5"]}
      sweep: {esn0_db: [2]}
    seconds: 13
  rayleigh:
    function: uncoded_rayleigh
    arguments: {ebn0_db: [0, 1, 2, 3, 4, 5, 6, 7]}
    seconds: 1

readings:
  # The bound is AWGN "using the same parameters". Here those include the receiver, whose J folds 63 samples.
  same_receiver:
    title: The AWGN bound through the same receiver
    found_after_miss: true
    curves:
      coded_awgn:
        channel:
          profile: fixed
          taps:
            [1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
             0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]
        receiver: {equalizer: chatue, covariance: full, llr: as_printed, iterations: 9}
    budget: 25
  diagonal:
    title: The diagonal covariance of the sister paper's Eq. 23
    departs: Eqs. 22-32 invert the full covariance.
    curves: {chatue: &diagonal {receiver: {covariance: diagonal}}}
    studies: {exit: {scenario: *diagonal, seconds: 1.5}}
  # With the full covariance these take minutes each. Blocks of 4096 are beyond its reach.
  block_1024:
    title: Blocks of 1024 symbols
    curves: {"*": &block_1024 {waveform: {block: 1024}}}
    studies: {exit: {scenario: *block_1024}}
    budget: 40
    wider_search: true
  normalized:
    title: Taps normalized in each block
    curves: {chatue: &normalized {channel: {normalize: each}}}
    studies: {exit: {scenario: *normalized}}
    budget: 40
    wider_search: true
  normalized_1024:
    title: Normalized taps and blocks of 1024
    combines: [normalized, block_1024]
    wider_search: true
  diagonal_1024:
    title: The diagonal covariance and blocks of 1024
    combines: [block_1024, diagonal]
  diagonal_4096:
    title: The diagonal covariance and blocks of 4096
    combines: [diagonal]
    curves: {"*": &block_4096 {waveform: {block: 4096}}}
    studies: {exit: {scenario: *block_4096}}
  diagonal_normalized:
    title: The diagonal covariance and normalized taps
    combines: [normalized, diagonal]
  diagonal_fit:
    title: The diagonal covariance, normalized taps and blocks of 1024
    combines: [normalized, block_1024, diagonal]
    found_by_search: true
    confirmed_on: 202

errata:
  - text: In the text we had, Eqs. 8-9 define LLRs with no logarithm, and Eq. 9 has the primes of Eq. 5 swapped.
    figures: [fig04, fig05]
  - text: >-
      In the text we had, the matrix J of Eq. 10 is garbled. We take it to add the L-1 overhanging samples onto
      the other end of the block, which makes JH circulant. The mean noise then rises by (K+L-1)/K, or 0.5 dB
      at K = 512.
    figures: [fig02, fig04, fig05]

figures:
  fig01: {kind: diagram, caption: "The CHATUE transmitter and receiver for one block, redrawn from the text."}
  fig02:
    kind: computed
    caption: The channel matrices of the past, current and future blocks, and the chain of equalizers.
  fig03: {kind: diagram, caption: "The simulated chain of equalizers and decoders, redrawn from the text."}
  fig04:
    kind: result
    caption: >-
      EXIT chart at Es/N0 = 2 dB with the code (7,5) and the full covariance of Eqs. 22-32. The curves meet at A
      with no help from the neighbouring blocks; the measured trajectory ends at B. The text has the upper curve
      clear the decoder's; ours ends below 1 bit, as it must at this SNR, and so meets it.
    panels:
      - chart: exit
        x_label: Equalizer input, decoder output (bit)
        y_label: Equalizer output, decoder input (bit)
        y_scale: linear
        series:
          upper: {label: "Equalizer, neighbours known", study: exit, also_called: [Upper bound]}
          lower: {label: "Equalizer, neighbours unknown", study: exit, also_called: [Lower bound]}
          decoder: {label: "Decoder (7,5)", study: exit, style: reference, also_called: [Decoder]}
          trajectory: {label: Measured trajectory, study: exit, style: trajectory}
          lower_point: {label: A, study: exit, style: point}
          end_point: {label: B, study: exit, style: point}
          lower_meeting: {label: Decoder output at A, study: exit, hidden: true}
          upper_meeting: {label: "Decoder output where the upper curve meets it", study: exit, hidden: true}
          trajectory_end: {label: Decoder output at B, study: exit, hidden: true}
  fig05:
    kind: result
    caption: >-
      BER of CHATUE with the code (17,15) and the full covariance, over 64 paths of equal mean power, in blocks of
      512 symbols.
    panels:
      - x_label: Eb/N0 (dB)
        y_label: BER
        series:
          iteration_1: {label: 1 iteration, curve: chatue, iteration: 1}
          iteration_2: {label: 2 iterations, curve: chatue, iteration: 2}
          iteration_3: {label: 3 iterations, curve: chatue, iteration: 3}
          iteration_9: {label: 9 iterations, curve: chatue, iteration: 9}
          coded_awgn: {label: "Coded, AWGN", curve: coded_awgn, style: reference, also_called: [Lower bound, AWGN]}
          uncoded_rayleigh:
            label: "Uncoded, flat Rayleigh"
            study: rayleigh
            output: ber
            style: reference
            also_called: [Upper bound]
