name: cell-schedulers
description: Does picking the best of six equal users gain over taking them in turn, and up to what speed?
link: cell
carrier: { resourceBlocks: 15 }
antennas: { rx: 2 }
channel: { model: EVA, speedKmh: 3, carrierGhz: 2, domain: frequency }
cell: { localized: 6 }
sweep: { key: channel.speedKmh, values: [3, 15, 30, 120] }
snrDb: 5
stop: { minTrials: 64 }
variants:
  round-robin: { cell: { scheduler: round-robin } }
  max-sir: { cell: { scheduler: max-sir } }
  proportional-fair: { cell: { scheduler: proportional-fair } }
