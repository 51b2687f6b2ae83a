name: pilot-patterns
description: With two ports, do holes on the other port's pilots lose fewer elements, and what is that worth?
link: pdsch
carrier: { resourceBlocks: 6 }
antennas: { tx: 2, rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdsch: { mcs: 14 }
pilots: { balance: puncture }
sweep: { key: pilots.holesPerBlock, values: [2, 4] }
snrDb: { from: 4, to: 11, step: 1 }
stop: { errors: 2000, maxTrials: 30000 }
variants:
  even: { pilots: { pattern: even } }
  second-port: { pilots: { pattern: second-port } }
