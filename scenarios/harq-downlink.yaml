name: harq-downlink
description: What do missed assignments and wrong answers cost downlink HARQ?
link: harq
carrier: { resourceBlocks: 15, controlSymbols: 2 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
harq: { direction: downlink }
pdsch: { mcs: 9, allocation: { start: 0, count: 4 }, redundancyVersions: [0, 2, 3, 1] }
pdcch: { users: [{ elements: 2 }] }
pucch: { falseAlarm: 0.01 }
snrDb: { from: -8, to: 2, step: 1 }
stop: { errors: 400, maxTrials: 10000 }
compare: { targets: [0.1, 0.01] }
variants:
  ideal: { harq: { feedback: ideal } }
  real: {}
  weak-uplink: { harq: { returnSnrOffsetDb: -10 } }
  no-dtx:
    description: The base station takes silence for an answer
    pucch: { falseAlarm: off }
