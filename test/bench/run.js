// `npm run bench`, or `npm run bench -- W2 T` for some workloads alone. The method is in docs/performance.md.
import { measureCluster } from "./cluster.js";
import { measureWorkloads } from "./trials.js";
import { measureWholeRuns } from "./whole-runs.js";
import { WORKLOADS } from "./workloads.js";

const names = process.argv.slice(2);
const isWanted = (name) => names.length === 0 || names.includes(name);
const workloads = WORKLOADS.filter(({ name }) => isWanted(name));

if (workloads.length > 0) await measureWorkloads(workloads);
if (isWanted("runs")) await measureWholeRuns();
if (isWanted("cluster")) await measureCluster();
