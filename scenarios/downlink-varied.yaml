name: downlink-varied
description: Does a weak ACK channel suffer less from a strong one if they share only one of their bands?
link: phich
carrier: { resourceBlocks: 15 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
phich:
  mapping: { method: distributed, channels: 8 }
  # Only the first user counts.
  users: [{ start: 0 }, { start: 4 }]
measure: first
sweep: { key: phich.users.1.powerDb, values: [0, 10, 15, 18] }
snrDb: { from: -8, to: 6, step: 1 }
stop: { errors: 1000, maxTrials: 50000 }
compare: { baseline: distributed, metric: ber, targets: [0.01] }
variants:
  distributed: {}
  varied: { phich: { mapping: { method: varied } } }
