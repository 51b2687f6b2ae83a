name: control-load
description: What do cell offsets gain when the cell and its two neighbours use only part of the control region?
link: pdcch
carrier: { resourceBlocks: 25, controlSymbols: 3 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
pdcch:
  users:
    - { elements: 1, powerDb: 3 }
    - { elements: 2 }
    - { elements: 3, powerDb: -2 }
    - { elements: 2 }
    - { elements: 1, powerDb: 3 }
    - { elements: 1, powerDb: 3 }
interferers:
  - { cellId: 1, powerDb: -6, load: 0.5, userPowersDb: [-3, 0, 3] }
  - { cellId: 2, powerDb: -9, load: 0.5, userPowersDb: [-3, 0, 3] }
snrDb: { from: -2, to: 10, step: 1 }
stop: { errors: 2000, maxTrials: 25000 }
compare: { baseline: common, targets: [0.1, 0.03] }
variants:
  common: { pdcch: { mapping: { method: common } } }
  cell-offset: { pdcch: { mapping: { method: cell-offset } } }
  cell-symbol-offset: { pdcch: { mapping: { method: cell-symbol-offset } } }
  lte: { pdcch: { mapping: { method: lte } } }
