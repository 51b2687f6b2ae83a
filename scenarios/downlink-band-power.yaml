name: downlink-band-power
description: With a control region that is often small, which ACK mapping evens out the power of the bands?
link: phich
carrier: { resourceBlocks: 25 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
phich:
  mapping: { method: localized, channels: 16, repetitions: 1 }
  association: cce
  users: all
  # One control symbol holds CCEs 0 to 3, and two hold 0 to 15.
  controlSizes: [{ elements: 4, probability: 0.7 }, { elements: 16, probability: 0.3 }]
snrDb: { from: -6, to: 10, step: 1 }
stop: { errors: 3000, maxTrials: 40000 }
compare: { baseline: localized, targets: [0.01, 0.001] }
variants:
  localized: {}
  distributed: { phich: { mapping: { method: distributed } } }
  random: { phich: { mapping: { method: random } } }
