/**
 * Takes from a section the keys that have these values. A key whose default is filled in would
 * become part of every stored scenario's identity, so a later key has its default by being absent.
 */
export function withoutDefaults(defaults: Readonly<Record<string, unknown>>) {
  return <Section extends object>(section: Section): Section =>
    Object.fromEntries(
      Object.entries(section).filter(
        ([key, value]) => !(key in defaults && defaults[key] === value),
      ),
    ) as Section;
}
