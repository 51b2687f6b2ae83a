import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** Imports run one way: each folder, and those it must not import. */
const FORBIDDEN_IMPORTS = {
  phy: ["channels", "reports", "sim"],
  channels: ["reports", "sim"],
  reports: ["phy", "channels", "sim"],
  sim: [],
  // The engine knows nothing of radio.
  "sim/engine": ["phy", "channels", "links", "scenario", "cli"],
};

const importDirections = Object.entries(FORBIDDEN_IMPORTS).map(([folder, forbidden]) => ({
  files: [`${folder}/**/*.ts`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [...forbidden, "test", "scripts", "dist"].map((other) => ({
          regex: `^(\\.\\./)+(sim/)?${other}/`,
          message: `${folder} must not import ${other}.`,
        })),
      },
    ],
    "no-restricted-syntax": [
      "error",
      { selector: "ImportExpression[source.value=/^\\./]", message: "Import it statically." },
    ],
  },
}));

export default defineConfig(
  { ignores: ["dist", "results"] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: "error",
      "no-restricted-properties": [
        "error",
        { object: "Math", property: "random", message: "Use a seeded stream." },
      ],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["phy/kernels/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // An import of types alone must not load the module: workers do without the schema.
      "@typescript-eslint/no-import-type-side-effects": "error",
      "@typescript-eslint/no-confusing-void-expression": "off",
    },
  },
  { files: ["**/*.cts"], extends: [typescript.configs.recommended] },
  {
    // AssemblyScript: its own compiler checks the types, and == compares values.
    files: ["phy/kernels/*.ts"],
    extends: [typescript.configs.recommended],
    rules: { eqeqeq: "off" },
  },
  importDirections,
);
