name: pilot-hopping
description: When a neighbour's pilots lie on the cell's own, does it help to let them hop?
link: pdsch
carrier: { resourceBlocks: 6, cellId: 0 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdsch: { mcs: 9 }
pilots: { balance: puncture, boostDb: 3.01 }
# Without hopping, cells 0 and 6 have the same shift.
interferers: [{ cellId: 6, powerDb: -6 }]
sweep: { key: interferers.0.load, values: [0.1, 0.5] }
snrDb: { from: 0, to: 12, step: 1 }
stop: { errors: 1000, maxTrials: 8000 }
compare: { targets: [0.1] }
variants:
  still: {}
  hopping: { pilots: { hopping: true } }
  listed:
    description: In each subframe, one below the shift of cell 6, so that the holes lie on its pilots
    pilots: { hopping: [5, 5, 1, 2, 3, 3, 5, 4, 2, 3] }
