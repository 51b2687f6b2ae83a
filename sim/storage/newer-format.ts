import { z } from "zod";
import { ScenarioError } from "../scenario/scenario-error.js";
import { VERSION } from "../version.js";

/** For a file whose `format` is beyond what this version knows. */
export function refuseNewerFormat(file: string, data: unknown, known: number): void {
  const head = z.object({ format: z.number(), version: z.string() }).safeParse(data).data;
  if (!head || head.format <= known) return;
  const message = `has format ${head.format}, of linksim ${head.version}; allowed: format ${known} in linksim ${VERSION}, so use the newer linksim`;
  throw ScenarioError.at(file, message);
}
