import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

/** The last bits of other powers differ between Node versions. */
const PORTABLE_POWERS = {
  selector:
    "BinaryExpression[operator='**']:not([left.value=2]):not([right.value=2]), AssignmentExpression[operator='**='], MemberExpression[object.name='Math'][property.name='pow']",
  message: "Use raised(), which gives the same digits on every Node version.",
};

/** dependency-cruiser checks the directions of imports. */
const STATIC_IMPORTS = {
  selector: "ImportExpression[source.value=/^\\./]",
  message: "Import it statically.",
};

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
  { files: ["reports/**/*.ts"], rules: { "no-restricted-syntax": ["error", STATIC_IMPORTS] } },
  {
    files: ["{phy,channels,sim}/**/*.ts"],
    rules: { "no-restricted-syntax": ["error", STATIC_IMPORTS, PORTABLE_POWERS] },
  },
);
