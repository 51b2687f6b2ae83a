// Derives the kernels' TypeScript signatures from their AssemblyScript source.
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";

const TYPES_FILE = "phy/memory/kernel-types.ts";

const statementsOf = (name) =>
  ts.createSourceFile(
    name,
    readFileSync(`phy/kernels/${name}.ts`, "utf8"),
    ts.ScriptTarget.Latest,
    true,
  ).statements;

/** To TypeScript, every value is a number: a count, an array's address or a matrix's handle. */
function signatureOf({ name, parameters, type }) {
  const list = parameters.map(
    (one) => `${one.name.getText()}: ${one.type.getText() === "Matrix" ? "Handle" : "number"}`,
  );
  return `  ${name.text}(${list.join(", ")}): ${type.getText() === "void" ? "void" : "number"};`;
}

export function writeKernelTypes() {
  const lines = statementsOf("index").flatMap(({ exportClause, moduleSpecifier }) => {
    const file = moduleSpecifier.text.replace("./", "");
    const functions = statementsOf(file).filter(ts.isFunctionDeclaration);
    const signatures = exportClause.elements.map(({ name }) =>
      signatureOf(functions.find((one) => one.name.text === name.text)),
    );
    return [`  // kernels/${file}.ts`, ...signatures];
  });
  const text = `// Written by \`npm run build\` from phy/kernels/, where each kernel is described.

/** The \`handle\` of a \`ComplexMatrix\`. An array is passed by its \`byteOffset\`. */
type Handle = number;

// prettier-ignore
export interface Kernels {
${lines.join("\n")}
}
`;
  if (readFileSync(TYPES_FILE, "utf8") !== text) writeFileSync(TYPES_FILE, text);
}
