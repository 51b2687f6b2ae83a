name: interference-rejection
description: How much do four antennas gain by rejecting a neighbour cell as strong as the serving one?
link: pdsch
carrier: { resourceBlocks: 15 }
antennas: { rx: 4 }
channel: { model: EVA, dopplerHz: 70 }
interferers: [{ cellId: 1, powerDb: 0 }]
pdsch: { mcs: 5, allocation: { start: 4, count: 6 } }
snrDb: { from: -5, to: 3, step: 1 }
stop: { errors: 300, maxTrials: 3000 }
compare: { baseline: mrc, targets: [0.1] }
variants:
  mrc: { receiver: { combining: mrc } }
  irc: { receiver: { combining: irc } }
  irc-practical: { receiver: { combining: irc, estimator: practical } }
  irc-ideal: { receiver: { combining: irc, estimator: ideal } }
