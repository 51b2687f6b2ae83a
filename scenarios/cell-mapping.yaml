name: cell-mapping
description: What does each distributed mapping cost the localized users of a cell?
link: cell
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, speedKmh: 3, carrierGhz: 2 }
cell:
  localized: 4
  distributed: [{ count: 3, channels: 2, mcs: 9, speedKmh: 120 }]
snrDb: 5
stop: { minTrials: 64 }
variants:
  conventional: { cell: { mapping: { method: conventional } } }
  adjacent: { cell: { mapping: { method: adjacent } } }
  spread: { cell: { mapping: { method: spread } } }
  staggered: { cell: { mapping: { method: staggered } } }
  edges: { cell: { mapping: { method: edges } } }
  lte: { cell: { mapping: { method: lte } } }
