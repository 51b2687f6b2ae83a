// A shipped scenario as a file to edit: a key a line, each with what it means.
import { pathToFileURL } from "node:url";
import { isMap, isScalar, isSeq, parseDocument, type YAMLMap } from "yaml";
import { descriptionOf } from "./key-descriptions.js";
import { packagePath } from "../scenario/shipped.js";
import { keyText } from "../scenario/yaml-text.js";

/** Their own lines say enough. */
const KEPT_AS_WRITTEN = ["variants", "snrDb"];

function comment(section: YAMLMap, keys: readonly string[]): void {
  section.flow = false;
  for (const { key, value } of section.items) {
    if (!isScalar(key)) continue;
    const path = [...keys, keyText(key)];
    const text = ` ${descriptionOf(path)}`;
    if (keys.length === 0) {
      key.commentBefore = [text, key.commentBefore].filter(Boolean).join("\n");
      key.spaceBefore = key !== section.items[0].key;
    } else if (isScalar(value) || (isSeq(value) && value.items.every(isScalar)))
      value.comment ??= text;
    else key.commentBefore ??= text;
    if (isMap(value) && value.items.length > 0 && !KEPT_AS_WRITTEN.includes(path[0]))
      comment(value, path);
    if (path.join(".") === "sweep" && isSeq(value)) {
      value.flow = false;
      for (const item of value.items) if (isMap(item)) comment(item, path);
    }
  }
}

/** It has no `name`, so that its results go to a folder named after the new file. */
export function commentedCopy(text: string): string {
  const document = parseDocument(text);
  document.delete("name");
  comment(document.contents as YAMLMap, []);
  const schema = pathToFileURL(packagePath("scenario.schema.json")).href;
  return `# yaml-language-server: $schema=${schema}\n\n${document.toString({ lineWidth: 0 })}`;
}
