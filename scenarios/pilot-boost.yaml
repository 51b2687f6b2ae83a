name: pilot-boost
description: At equal total power, does boosting the pilots help at low SNR, and at high?
link: pdsch
carrier: { resourceBlocks: 15 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 300 }
pdsch: { allocation: { start: 4, count: 6 } }
pilots: { balance: puncture }
sweep: { key: pdsch.mcs, values: [0, 6, 13, 20] }
snrDb: { from: -7, to: 19, step: 1 }
stop: { errors: 1000, maxTrials: 8000 }
compare: { targets: [0.1] }
variants:
  0 dB: { pilots: { boostDb: 0 } }
  3 dB: { pilots: { boostDb: 3.01 } }
  6 dB: { pilots: { boostDb: 6.02 } }
