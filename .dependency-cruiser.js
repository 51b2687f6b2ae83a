// Imports run one way. docs/development.md has the diagram.

/** By folder, its parts from the lowest layer up. A part may import only those before it. */
const LAYERS = {
  "": ["phy", "channels", "reports", "sim"],
  "phy/": [
    "setting-error.ts",
    "mathematics",
    "kernels",
    "memory",
    "random",
    "modulation",
    "coding",
    "ofdm",
    "mimo",
    "receiver",
    "mapping",
    "lte",
  ],
  "phy/lte/": ["tables", "frame", "downlink", "uplink"],
  "sim/": [
    "version.ts",
    "engine",
    "scenario",
    "links",
    "loading",
    "signals",
    "running",
    "calibration",
    "storage",
    "references",
    "cluster",
    "conformance",
    "library.ts",
    "cli",
  ],
  "sim/links/shared/": ["contract", "radio", "lte", "data", "downlink"],
};

const anyOf = (names) => `(${names.join("|").replaceAll(".", "\\.")})(/|$)`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });

const layerRules = Object.entries(LAYERS).flatMap(([folder, parts]) => [
  ...parts
    .slice(0, -1)
    .map((part, index) =>
      forbid(
        `${folder}${part} imports a higher layer`,
        { path: `^${folder}${anyOf([part])}` },
        { path: `^${folder}${anyOf(parts.slice(index + 1))}` },
      ),
    ),
  ...(folder
    ? [
        forbid(
          `${folder} has a part that is in no layer`,
          {},
          { path: `^${folder}`, pathNot: `^${folder}${anyOf(parts)}` },
        ),
      ]
    : []),
]);

/** They know no frame structure. */
const ANY_STANDARD =
  "^(channels/|sim/(scenario|loading|signals|running|calibration|cli)/|sim/links/(code|shared/(contract|radio))/)";
/** They are to run in a browser page too. */
const PORTABLE = "^(phy|channels|sim/links|sim/engine)/";

export default {
  forbidden: [
    ...layerRules,
    forbid(
      "reports know only the results format",
      { path: "^reports/" },
      { path: "^(phy|channels)/" },
    ),
    forbid(
      "reports' own files import its subfolders",
      { path: "^reports/[^/]+$" },
      { path: "^reports/[^/]+/" },
    ),
    forbid(
      "figures import the page or the files",
      { path: "^reports/figures/" },
      { path: "^reports/(html|export)/" },
    ),
    forbid("the engine knows no radio", { path: "^sim/engine/" }, { path: "^(phy|channels)/" }),
    forbid(
      "LTE outside its layer and its links",
      { path: ANY_STANDARD },
      { path: "^(phy/lte|sim/links/shared/(lte|data|downlink))/" },
    ),
    forbid(
      "shared parts know no link",
      { path: "^sim/links/shared/" },
      { path: "^sim/links/(?!shared/)" },
    ),
    forbid(
      "a link imports the list of links",
      { path: "^sim/links/[^/]+/" },
      { path: "^sim/links/[^/]+$" },
    ),
    forbid(
      "a link is used past its contract",
      { pathNot: "^sim/links/" },
      { path: "^sim/links/[^/]+/", pathNot: "^sim/links/shared/contract/" },
    ),
    forbid(
      "Node in portable code",
      { path: PORTABLE, pathNot: "^phy/memory/kernels\\.ts$" },
      { dependencyTypes: ["core"] },
    ),
    forbid("source imports tests, scripts or the build", {}, { path: "^(test|scripts|dist)/" }),
    forbid("an import that does not resolve", {}, { couldNotResolve: true, path: "^\\." }),
    {
      ...forbid("folders import each other", { pathNot: "^node_modules" }, { circular: true }),
      scope: "folder",
    },
    forbid(
      "modules import each other's values",
      {},
      { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } },
    ),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    // Imports of types count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
