// Runs the main scenario. A second start takes a new folder, and leaves the first one's results.
import { freshFolder } from "../dist/sim/storage/output-folder.js";

const SCENARIO = "distributed-mapping";

// Options after `npm start --` come later, and so win.
process.argv.splice(2, 0, "run", `scenarios/${SCENARIO}.yaml`, "--out", freshFolder(SCENARIO));
await import("../dist/sim/cli/main.js");
