import { ScenarioError } from "../scenario/scenario-error.js";

export const URL_VARIABLE = "LINKSIM_CLUSTER";
const DEFAULT_PORT = 6379;
const FORM = "[[user]:password@]host[:port][/database] after redis://, or after rediss:// for TLS";

/** For text that may repeat what a user typed. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*).*@/gi, "$1***@");
}

function decoded(part: string): string | undefined {
  try {
    return decodeURIComponent(part) || undefined;
  } catch {
    return part;
  }
}

/** Where a cluster's Redis is. As text it is host and port, and nothing secret. */
export class ClusterAddress {
  readonly #url: URL;

  /** `true` takes the URL from the environment. */
  constructor(given: string | true) {
    const text = given === true ? process.env[URL_VARIABLE] : given;
    if (!text)
      throw ScenarioError.at(
        "--cluster",
        `has no URL, and ${URL_VARIABLE} is not set; allowed: ${FORM}`,
      );
    const url = URL.canParse(text) ? new URL(text) : undefined;
    const isPlain = url && /^(\/\d*)?$/.test(url.pathname) && url.search + url.hash === "";
    if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol) || !isPlain) {
      const message = `is no Redis URL; allowed: ${FORM}. Write / ? # in a password as %2F %3F %23`;
      throw ScenarioError.at(given === true ? URL_VARIABLE : "--cluster", message);
    }
    this.#url = url;
  }

  get options() {
    const { hostname, port, username, password, pathname, protocol } = this.#url;
    return {
      host: hostname.replace(/^\[|\]$/g, ""),
      port: Number(port || DEFAULT_PORT),
      username: decoded(username),
      password: decoded(password),
      db: Number(pathname.slice(1)),
      ...(protocol === "rediss:" && { tls: {} }),
    };
  }

  get name(): string {
    return `Redis at ${this.#url.hostname}:${this.options.port}`;
  }
}
