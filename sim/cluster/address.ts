import type { ConnectionOptions } from "node:tls";
import { ScenarioError } from "../scenario/scenario-error.js";
import { TLS_SETTINGS, tlsOptions, type TlsSettings } from "./tls.js";

export const URL_VARIABLE = "LINKSIM_CLUSTER";
const DEFAULT_PORT = 6379;
const FORM =
  "[[user]:password@]host[:port][/database] after redis://, or after rediss:// for TLS, which may end in ?cacert=FILE&cert=FILE&key=FILE&sni=NAME";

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

/** Nothing unless each is known, has a value and comes once. A file's name may have a plus sign. */
function tlsSettingsIn({ search, protocol }: URL): TlsSettings | undefined {
  if (search === "") return {};
  if (protocol !== "rediss:") return undefined;
  const settings: TlsSettings = {};
  for (const part of search.slice(1).split("&")) {
    const name = TLS_SETTINGS.find((one) => part.startsWith(`${one}=`));
    const value = name && decoded(part.slice(name.length + 1));
    if (!name || !value || name in settings) return undefined;
    settings[name] = value;
  }
  return settings;
}

const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, "");

/** Where a cluster's Redis is. As text it is host and port, and nothing secret. */
export class ClusterAddress {
  readonly #url: URL;
  readonly #tls: ConnectionOptions | undefined;

  /** `true` takes the URL from the environment. */
  constructor(given: string | true) {
    const text = given === true ? process.env[URL_VARIABLE] : given;
    if (!text)
      throw ScenarioError.at(
        "--cluster",
        `has no URL, and ${URL_VARIABLE} is not set; allowed: ${FORM}`,
      );
    const url = URL.canParse(text) ? new URL(text) : undefined;
    const isPlain = url && /^(\/\d*)?$/.test(url.pathname) && url.hash === "";
    const settings = url && tlsSettingsIn(url);
    const refusal = (message: string): Error =>
      ScenarioError.at(given === true ? URL_VARIABLE : "--cluster", message);
    if (!url?.hostname || !["redis:", "rediss:"].includes(url.protocol) || !isPlain || !settings) {
      const message = `is no Redis URL; allowed: ${FORM}. Write / ? # in a password as %2F %3F %23`;
      throw refusal(message);
    }
    this.#url = url;
    if (url.protocol === "rediss:") this.#tls = tlsOptions(hostOf(url), settings, refusal);
  }

  get options() {
    const { port, username, password, pathname } = this.#url;
    return {
      host: hostOf(this.#url),
      port: Number(port || DEFAULT_PORT),
      username: decoded(username),
      password: decoded(password),
      db: Number(pathname.slice(1)),
      ...(this.#tls && { tls: this.#tls }),
    };
  }

  get name(): string {
    return `Redis at ${this.#url.hostname}:${this.options.port}`;
  }
}
