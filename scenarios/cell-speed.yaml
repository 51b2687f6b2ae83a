name: cell-speed
description: Up to what speed does scheduling users on their best RBs beat spreading them over the band?
link: cell
carrier: { resourceBlocks: 24 }
antennas: { rx: 2 }
channel: { model: ETU, speedKmh: 3, carrierGhz: 2, domain: frequency }
cell: { scheduler: proportional-fair, mapping: { method: spread } }
sweep: { key: channel.speedKmh, values: [3, 15, 30, 120] }
snrDb: 5
stop: { minTrials: 64 }
variants:
  distributed: { cell: { distributed: [{ count: 6, channels: 4 }] } }
  localized: { cell: { localized: 6 } }
  localized-open-loop:
    description: The MCS follows the reports alone, however stale they are
    cell: { localized: 6, outerLoop: false }
