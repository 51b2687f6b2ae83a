name: channel-estimation
description: How much SNR does real channel estimation cost on a fast, dispersive channel?
link: pdsch
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 300 }
pdsch:
  mcs: 14
  allocation: { start: 0, count: 4 }
  mapping: { method: lte }
snrDb: { from: 3, to: 13, step: 1 }
stop: { errors: 500, maxTrials: 10000 }
compare: { baseline: ideal, targets: [0.1, 0.01] }
variants:
  ideal: { receiver: { estimator: ideal } }
  lmmse: { receiver: { estimator: lmmse } }
  practical: { receiver: { estimator: practical } }
  ls: { receiver: { estimator: ls } }
