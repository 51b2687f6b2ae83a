name: edge-channels
description: Does the edges mapping treat its outer and inner channels alike?
link: pdsch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdsch:
  mcs: 5
  allocation: { count: 2 }
  mapping: { method: edges }
snrDb: { from: -2, to: 7, step: 1 }
stop: { errors: 1000, maxTrials: 20000 }
compare: { baseline: edges-outer, targets: [0.1, 0.01] }
variants:
  edges-outer: { pdsch: { allocation: { start: 0 } } }
  edges-inner: { pdsch: { allocation: { start: 22 } } }
  adjacent-first: { pdsch: { allocation: { start: 0 }, mapping: { method: adjacent } } }
  adjacent-last: { pdsch: { allocation: { start: 22 }, mapping: { method: adjacent } } }
