name: downlink-distributed
description: Does a user with several resource blocks gain from having its ACK channels on different bands?
link: phich
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
phich:
  users: [{ start: 0, count: 1 }]
  # That of 12 elements at 0 dB, however many a method spends.
  energyPerBitDb: 10.8
sweep: { key: phich.users.0.count, values: [1, 2, 4] }
snrDb: { from: -10, to: -2, step: 1 }
stop: { errors: 1000, maxTrials: 30000 }
compare: { baseline: localized, metric: ber, targets: [0.01] }
variants:
  localized: { phich: { mapping: { method: localized, channels: 16 } } }
  distributed: { phich: { mapping: { method: distributed, channels: 16 } } }
  lte: { phich: { mapping: { method: lte } } }
