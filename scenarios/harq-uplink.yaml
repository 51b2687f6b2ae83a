name: harq-uplink
description: What do missed grants and wrong answers cost uplink HARQ?
link: harq
carrier: { resourceBlocks: 15, controlSymbols: 2 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
harq: { direction: uplink }
pusch: { mcs: 10, allocation: { start: 4, count: 4 }, redundancyVersions: [0, 2, 3, 1] }
pdcch: { users: [{ elements: 4 }] }
phich: { users: [{ powerDb: -3 }] }
snrDb: { from: -7, to: 3, step: 1 }
stop: { errors: 400, maxTrials: 12000 }
compare: { targets: [0.1, 0.01] }
variants:
  ideal: { harq: { feedback: ideal } }
  real: {}
  strong-downlink: { harq: { returnSnrOffsetDb: 5 } }
  on-every-rb:
    description: The answer is repeated on the channel of each of the four RBs
    phich: { mapping: { method: distributed } }
