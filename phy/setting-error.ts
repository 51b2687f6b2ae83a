export type KeyPath = readonly (string | number)[];

/** A setting that cannot be honoured. The path leads to it from the object that was checked. */
export class SettingError extends Error {
  override readonly name = "SettingError";

  constructor(
    readonly path: KeyPath,
    message: string,
  ) {
    super(message);
  }
}

/** Runs a check of one section, and reports its errors by their path from the outer object. */
export function withinSection<Result>(section: KeyPath, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    throw new SettingError([...section, ...error.path], error.message);
  }
}
