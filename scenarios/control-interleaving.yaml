name: control-interleaving
description: Do cell offsets keep a grant from meeting one strong grant of the neighbour on all its symbols?
link: pdcch
# Ten control elements fill the region in both cells: L = 360.
carrier: { resourceBlocks: 20, controlSymbols: 2, cellId: 0 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
pdcch:
  users: [{ elements: 2 }, { elements: 2 }, { elements: 2 }, { elements: 2 }, { elements: 2 }]
# Cells 0 and 3 leave the same elements free, so with one interleaver their grants coincide.
interferers: [{ cellId: 3, powerDb: -6, load: 1 }]
# Equal and unequal users, with the same mean power.
sweep: { key: interferers.0.userPowersDb, values: [[0], [-9, -9, -9, 5.6]] }
snrDb: { from: -2, to: 10, step: 1 }
stop: { errors: 2000, maxTrials: 25000 }
compare: { baseline: common, targets: [0.1, 0.03] }
variants:
  common: { pdcch: { mapping: { method: common } } }
  cell-offset: { pdcch: { mapping: { method: cell-offset } } }
  cell-symbol-offset: { pdcch: { mapping: { method: cell-symbol-offset } } }
  lte: { carrier: { phichResource: 1/6 }, pdcch: { mapping: { method: lte } } }
