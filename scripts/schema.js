// `npm run schema`: writes the schema that editors read.
import { writeFileSync } from "node:fs";
import { scenarioJsonSchema } from "../dist/sim/scenario/json-schema.js";

const file = new URL("../scenario.schema.json", import.meta.url);
writeFileSync(file, `${JSON.stringify(scenarioJsonSchema(), undefined, 2)}\n`);
