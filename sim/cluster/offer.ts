// A scenario on its way from a run to its workers.
import { simulationOf } from "../links/simulations.js";
import { scenarioOf } from "../loading/load.js";
import { recordScenario } from "../loading/record.js";
import { type Scenario, variantNamesOf } from "../loading/scenario.js";
import { formatPath } from "../scenario/scenario-error.js";
import { changesBetween } from "../storage/scenario-changes.js";
import { VERSION } from "../version.js";
import { type Offer, offerSchema, parsed } from "./protocol.js";

/** Throws if workers would make another scenario of it: their counts would look right. */
export function offerOf(scenario: Scenario): string {
  const offer: Offer = {
    version: VERSION,
    numerics: simulationOf(scenario.link).numerics,
    scenario: recordScenario(scenario),
    variantNames: variantNamesOf(scenario),
  };
  const text = JSON.stringify(offer);
  const change = changesBetween(acceptOffer(text), scenario).at(0);
  if (!change) return text;
  throw new Error(
    `${formatPath(change.path)} cannot be sent to workers as it is; run without --cluster`,
  );
}

/** An offer's scenario, checked as a file's would be. Throws an error that says why it is refused. */
export function acceptOffer(text: string): Scenario {
  // Another version's offer may have another shape.
  const { version = VERSION } = parsed(offerSchema.pick({ version: true }), text) ?? {};
  if (version !== VERSION)
    throw new Error(`the run is of linksim ${version}, and the worker of ${VERSION}`);
  const offer = parsed(offerSchema, text);
  if (!offer) throw new Error("its offer cannot be read");
  const scenario = scenarioOf(offer.scenario, "its scenario", offer.variantNames);
  if (offer.numerics !== simulationOf(scenario.link).numerics)
    throw new Error(`the run and the worker are different builds of linksim ${VERSION}`);
  return scenario;
}
