name: pilot-balance
description: Should weaker data or holes pay for a pilot boost of 6 dB?
link: pdsch
carrier: { resourceBlocks: 6 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pilots: { boostDb: 6.02 }
# QPSK, 16QAM, and 64QAM twice.
sweep: { key: pdsch.mcs, values: [5, 13, 19, 21] }
snrDb: { from: -2, to: 20, step: 1 }
stop: { errors: 1000, maxTrials: 8000 }
compare: { targets: [0.1] }
variants:
  scale-unknown:
    description: The receiver assumes constant power
    pilots: { balance: scale, ratioKnown: false }
  scale-known: { pilots: { balance: scale } }
  puncture: { pilots: { balance: puncture } }
  scale-estimated: { pilots: { balance: scale, ratioKnown: estimated } }
