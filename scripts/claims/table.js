// The table of docs/claims.md.

const MARKED = /(<!-- claims -->\n)[^]*?(<!-- end of claims -->)/;

/** One word if the estimators agree. */
function verdictText(findings, estimators) {
  const verdicts = findings.map(({ verdict }) => verdict);
  if (new Set(verdicts).size === 1) return `**${verdicts[0]}**`;
  return verdicts.map((verdict, at) => `**${verdict}** with \`${estimators[at]}\``).join(", ");
}

/** Each row is a `claim`, and its `findings` by estimator. */
export function claimsTable(rows, estimators) {
  const head = [
    "name",
    "claim",
    "study",
    "measure",
    ...estimators.map((name) => `\`${name}\``),
    "verdict",
  ];
  const body = rows.map(({ claim: { id, claim, condition, study }, findings }) => [
    `\`${id}\``,
    condition ? `${claim} (${condition})` : claim,
    `[${study}](studies.md#${study})`,
    findings[0].measure,
    ...findings.map(({ text }) => text),
    verdictText(findings, estimators),
  ]);
  return [head, head.map(() => "---"), ...body].map((row) => `| ${row.join(" | ")} |\n`).join("");
}

export function withTable(page, table) {
  if (!MARKED.test(page)) throw new Error("the page has lost the two comments around its table");
  return page.replace(MARKED, (_, start, end) => `${start}\n${table}\n${end}`);
}
