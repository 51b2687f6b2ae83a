name: turbo-code
description: How much do more decoder iterations gain on the longest turbo code block?
link: code
# Eb/N0 is the SNR plus 4.774 dB.
code: { type: turbo, infoBits: 6144, codedBits: 18444, crc: false, modulation: BPSK }
snrDb: { from: -4.6, to: -3.65, step: 0.05 }
stop: { errors: 200, maxTrials: 6000 }
compare: { baseline: 6-iterations, targets: [0.1, 0.02] }
variants:
  4-iterations: { receiver: { turboIterations: 4 } }
  6-iterations: { receiver: { turboIterations: 6 } }
  8-iterations: { receiver: { turboIterations: 8 } }
