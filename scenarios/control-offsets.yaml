name: control-offsets
description: What do cell offsets gain if the interleaver runs the other way round, or if only the neighbour has them?
link: pdcch
# The cells of control-interleaving, with the neighbour's users unequal.
carrier: { resourceBlocks: 20, controlSymbols: 2, cellId: 0 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
pdcch:
  mapping: { method: common }
  users: [{ elements: 2 }, { elements: 2 }, { elements: 2 }, { elements: 2 }, { elements: 2 }]
interferers: [{ cellId: 3, powerDb: -6, load: 1, userPowersDb: [-9, -9, -9, 5.6] }]
snrDb: { from: -2, to: 6, step: 1 }
stop: { errors: 2000, maxTrials: 16000 }
compare: { baseline: common, targets: [0.03] }
variants:
  common: {}
  scatter: { pdcch: { mapping: { method: cell-offset } } }
  gather: { pdcch: { mapping: { method: cell-offset, direction: gather } } }
  neighbour-only:
    description: This cell stays with common
    interferers:
      - cellId: 3
        powerDb: -6
        userPowersDb: [-9, -9, -9, 5.6]
        mapping: { method: cell-symbol-offset }
