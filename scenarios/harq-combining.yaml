name: harq-combining
description: How much does a retransmission gain by sending new parity bits, not the same bits?
link: pdsch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
pdsch:
  mcs: 16
  allocation: { start: 0, count: 4 }
snrDb: { from: 0, to: 16, step: 1 }
stop: { errors: 500, maxTrials: 10000 }
compare: { baseline: chase, metric: residualBler, targets: [0.1, 0.01] }
variants:
  single: { pdsch: { redundancyVersions: [0] } }
  chase: { pdsch: { redundancyVersions: [0, 0] } }
  incremental: { pdsch: { redundancyVersions: [0, 2] } }
