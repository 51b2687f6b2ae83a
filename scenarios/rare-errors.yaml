name: rare-errors
description: What does a second transmit antenna gain for an ACK that may fail only once in a million?
link: phich
carrier: { resourceBlocks: 15 }
antennas: { rx: 2 }
channel: { model: EVA, dopplerHz: 70 }
phich: { users: 1 }
sampling: rare
snrDb: auto
stop: { precision: 0.15 }
compare: { metric: ber, targets: [0.001, 0.000001] }
variants:
  one-antenna: {}
  two-antennas: { antennas: { tx: 2 } }
