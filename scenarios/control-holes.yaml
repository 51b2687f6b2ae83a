name: control-holes
description: With one port, what do the control region's empty places for a second port buy, and what do they cost?
link: pdcch
carrier: { resourceBlocks: 25, controlSymbols: 1 }
antennas: { rx: 2 }
channel: { model: ETU, dopplerHz: 70 }
pdcch:
  # Its second step spreads the grants over the band, with the holes or without.
  mapping: { method: cell-symbol-offset }
  users: [{}, {}, {}, {}, {}]
snrDb: { from: 0, to: 9, step: 1 }
stop: { errors: 2000, maxTrials: 25000 }
compare: { baseline: no-holes }
variants:
  no-holes: { pilots: { controlHoles: false } }
  no-holes-boosted:
    description: Weaker grants pay for the boost
    pilots: { controlHoles: false, balance: scale, boostDb: 3.01 }
  holes: {}
  holes-boosted:
    description: The holes pay for the boost
    pilots: { boostDb: 3.01 }
