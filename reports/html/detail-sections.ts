// What a report shows after its answer.
import { Document, isMap, isScalar, visit } from "yaml";
import { distinctVariants, type ShownResults, type ShownVariant } from "../presentation.js";
import type { Results } from "../results.js";
import { derivedTables } from "../tables.js";
import { usersTable } from "../values.js";
import { type Canvas, otherCurves } from "./curve-sections.js";
import { downlinkSections } from "./downlink-sections.js";
import { estimationSection } from "./estimation-section.js";
import { mappingSection } from "./mapping-section.js";
import { html, type Markup } from "./markup.js";
import { folded, note, type Plot, table } from "./page.js";

/** The other things that the trials counted. Nothing if there are none. */
export function measuredSections(results: ShownResults, canvas: Canvas): Markup | undefined {
  const users = results.scenario.sweep ? undefined : usersTable(results);
  const sections = [
    users && html`<h2>Throughput by user, Mb/s</h2> ${table(users)}`,
    ...otherCurves(results, canvas),
    estimationSection(results, canvas.plot),
  ];
  return sections.some(Boolean) ? html`${sections}` : undefined;
}

/** What was sent where. */
export function setUpSections(variants: readonly ShownVariant[], plot: Plot): Markup {
  return html`${mappingSection(variants, plot)} ${downlinkSections(variants, plot)}`;
}

/** `results` are as they were stored, and `shown` as the report has them. */
export function settingsSections(results: Results, shown: ShownResults): Markup {
  const settings = new Document(results.scenario, { aliasDuplicateObjects: false });
  visit(settings, {
    Seq: (_, list) => void (list.flow = list.items.every((item) => !isMap(item))),
    Map: (_, map) => void (map.flow = map.items.every(({ value }) => isScalar(value))),
  });
  const described = distinctVariants(shown).filter(({ description }) => description);
  return html`<h2>Settings</h2>
    ${described.map(({ name, description }) => html`<p><b>${name}</b>: ${description}</p>`)}
    ${folded("What follows from them", derivedTables(shown).map(table))}
    ${folded("The scenario, with every default filled in", [
      note(
        results.seeds
          ? `These results pool its runs with the seeds ${results.seeds.join(", ")}.`
          : "Saved as a file, it gives the same results again.",
      ),
      html`<pre>${settings.toString({ lineWidth: 0 })}</pre>`,
    ])}`;
}
