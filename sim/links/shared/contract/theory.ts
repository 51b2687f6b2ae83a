// The closed forms that a link offers for one variant's settings.

export interface ClosedForm {
  readonly metric: string;
  /** For the legend, after "theory" or "bound": such as "Rayleigh ×2". */
  readonly label: string;
  /** Whether the label is the whole name, as "outage" is. */
  readonly standsAlone?: boolean;
  /** What it is, as the start of a sentence. */
  readonly subject: string;
  /** What the settings have and the form does not, such as "channel estimation". With none it is exact. */
  readonly leavesOut: readonly string[];
  /** Whether what it leaves out can only raise the rate. */
  readonly isBound: boolean;
  /** The SNR is a power ratio. */
  readonly rateAt: (snr: number) => number;
}

export interface Theory {
  readonly forms: readonly ClosedForm[];
  /** By metric, what to say if it has no form: why not, and which settings have one. */
  readonly lacking?: Readonly<Partial<Record<string, string>>>;
}

export interface TheoryContext {
  /** Of the variant's points, as a power ratio. It decides what is too weak to matter. */
  readonly highestSnr: number;
  /** One value for all variants and values of the sweep that ask by the same key. */
  shared<Value>(key: unknown, create: () => Value): Value;
}
