name: distributed-mapping
description: Which way of spreading four resource blocks over the band gains most?
link: pdsch
seed: 1
carrier: { resourceBlocks: 25, cellId: 0, controlSymbols: 2, cyclicPrefix: normal }
antennas: { tx: 1, rx: 2, correlation: low }
channel: { model: ETU, dopplerHz: 70 }
receiver: { estimator: lmmse, turboIterations: 8 }
pdsch:
  mcs: 5
  allocation: { start: 0, count: 4 }
snrDb: { from: -4, to: 5, step: 1 }
stop: { errors: 500, maxTrials: 12000 }
compare: { baseline: localized, targets: [0.1, 0.01] }
variants:
  localized: { pdsch: { mapping: { method: localized } } }
  conventional: { pdsch: { mapping: { method: conventional } } }
  adjacent: { pdsch: { mapping: { method: adjacent } } }
  spread: { pdsch: { mapping: { method: spread } } }
  # With four channels on 25 RB, lte fills the same RBs as spread (and as staggered would).
  lte: { pdsch: { mapping: { method: lte } } }
  edges: { pdsch: { mapping: { method: edges } } }
