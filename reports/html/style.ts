export const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1b1b; background: #fff; max-width: 58rem;
  margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin-bottom: 0.2rem; }
h2 { margin-top: 2.4rem; border-bottom: 1px solid #ddd; }
h3 { margin: 1.2rem 0 0.3rem; font-size: 1rem; }
.question { font-size: 1.15rem; margin-top: 0; }
.verdict, .warning { padding: 0.4rem 0.9rem; margin: 0.5rem 0; border-left: 4px solid; }
.verdict { border-color: #0072b2; background: #f0f6fb; }
.warning { border-color: #d55e00; background: #fdf3ec; }
.note, h3 span, footer { color: #555; font-size: 0.9rem; font-weight: normal; }
.scrolls { overflow-x: auto; }
.tall { max-height: 36rem; }
.tall th { position: sticky; top: 0; background: #fff; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; overflow-wrap: normal;
  margin: 0.8rem 0; font-size: 0.95rem; }
th, td { padding: 0.2rem 1rem 0.2rem 0; text-align: left; border-bottom: 1px solid #e6e6e6; }
th { border-bottom-color: #555; vertical-align: bottom; }
th:last-child, td:last-child { padding-right: 0; }
td span, .verdict span { white-space: nowrap; }
@media screen and (min-width: 50rem) { td { white-space: nowrap; } .compact td { white-space: normal; } }
@media screen and (max-width: 30rem) { table { font-size: 0.8rem; } th, td { padding-right: 0.45rem; } }
.compact table { font-size: 0.8rem; }
summary { cursor: pointer; color: #555; }
pre { background: #f6f6f6; padding: 0.8rem; font-size: 0.85rem; white-space: pre-wrap; }
/* The tool bar has a strip of its own, above the legend. */
.plot { overflow: hidden; padding-top: 24px; }
.plot .modebar { top: -24px !important; }
.plot, table, .mapping { break-inside: avoid; }
.pairs { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(25rem, 100%), 1fr));
  column-gap: 1.5rem; }
.pairs > div { min-width: 0; }
details h2 { font-size: 1.15rem; }
.mapping { display: block; width: 100%; }
.mapping.narrow { display: none; }
details details { margin-left: 0.6rem; }
.warning .warning { border: 0; padding: 0; }
@media (max-width: 40rem) {
  body { margin-top: 0.5rem; padding: 0 0.6rem; font-size: 15px; }
  table { font-size: 0.75rem; }
  th, td { padding-right: 0.4rem; }
  .mapping.wide { display: none; }
  .mapping.narrow { display: block; }
}
@page { margin: 14mm; }
@media print {
  body { margin: 0 auto; padding: 0; font-size: 13px; }
  h2, h3, summary { break-after: avoid; }
  table, .compact table { font-size: 11px; }
  pre { font-size: 10px; }
  .tall { max-height: none; }
  .plot { padding-top: 0; }
  details:not([open]), .modebar-container { display: none; }
}
`;
