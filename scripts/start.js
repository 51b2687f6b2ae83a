// Runs the main scenario. A second start takes a new folder, and leaves the first one's results.
import { defaultFolder, holdsResults } from "../dist/sim/cli/output-folder.js";

const SCENARIO = "distributed-mapping";

let folder = defaultFolder(SCENARIO);
for (let run = 2; holdsResults(folder); run++) folder = defaultFolder(`${SCENARIO}-${run}`);

// Options after `npm start --` come later, and so win.
process.argv.splice(2, 0, "run", `scenarios/${SCENARIO}.yaml`, "--out", folder);
await import("../dist/sim/cli/main.js");
