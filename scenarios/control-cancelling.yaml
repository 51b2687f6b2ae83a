name: control-cancelling
description: What does it cost when the two bit reversals nearly cancel, and leave a grant in a part of the band?
link: pdcch
# Seven control elements in one symbol: L = 252 and R = 256.
carrier: { resourceBlocks: 34, controlSymbols: 1 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdcch:
  users: [{}, {}, {}, {}, {}, {}, {}]
snrDb: { from: 0, to: 10, step: 1 }
stop: { errors: 2000, maxTrials: 25000 }
compare: { baseline: common }
variants:
  common: { pdcch: { mapping: { method: common } } }
  cell-symbol-offset: { pdcch: { mapping: { method: cell-symbol-offset } } }
  cancelling:
    description: With no offset in the second step, it undoes the first
    pdcch: { mapping: { method: cell-symbol-offset, offsets: [{ symbols: [0] }] } }
