// `npm run schema`: writes the schema that editors read.
import { writeFileSync } from "node:fs";
import { editorSchema } from "../dist/sim/loading/editor-schema.js";

const file = new URL("../scenario.schema.json", import.meta.url);
writeFileSync(file, `${JSON.stringify(editorSchema(), undefined, 2)}\n`);
