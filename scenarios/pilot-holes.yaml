name: pilot-holes
description: Beside a neighbour with boosted pilots, where should the holes lie, and must they move with the cell's pilots?
link: pdsch
carrier: { resourceBlocks: 6, cellId: 1 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdsch: { mcs: 13 }
pilots: { balance: puncture, boostDb: 3.01 }
# Its pilots lie two subcarriers above this cell's.
interferers: [{ cellId: 3, powerDb: -10, load: 0.25 }]
snrDb: { from: 3, to: 12, step: 1 }
stop: { errors: 2000, maxTrials: 16000 }
compare: { targets: [0.1] }
variants:
  even: { pilots: { pattern: even } }
  listed:
    description: The holes lie on the neighbour's pilots
    pilots: { pattern: [2, 8] }
  fixed:
    description: The holes stay where cell 0 has them, which is on this cell's pilots
    pilots: { pattern: even, holesFollow: false }
