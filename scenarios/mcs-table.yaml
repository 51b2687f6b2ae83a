name: mcs-table
description: What SNR does each MCS need for 10% BLER on AWGN, and what throughput does it give?
link: pdsch
carrier: { resourceBlocks: 15 }
channel: { model: AWGN, domain: frequency }
receiver: { estimator: ideal }
sweep: { key: pdsch.mcs, values: "0:28" }
snrDb: auto
stop: { errors: 100, maxTrials: 2000, floor: 0.02 }
compare: { targets: [0.1] }
