// What a rediss:// URL says after its question mark. The names are those of redis-cli's options.
import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { type ConnectionOptions, createSecureContext } from "node:tls";
import { fileTrouble } from "../storage/file-trouble.js";

export const TLS_SETTINGS = ["cacert", "cert", "key", "sni"] as const;
export type TlsSettings = Partial<Record<(typeof TLS_SETTINGS)[number], string>>;

/** Reads and tries the files. Throws what `refusal` makes of a problem. */
export function tlsOptions(
  host: string,
  settings: TlsSettings,
  refusal: (message: string) => Error,
): ConnectionOptions {
  const [ca, cert, key] = (["cacert", "cert", "key"] as const).map((name) => {
    const file = settings[name];
    try {
      return file === undefined ? undefined : readFileSync(file, "utf8");
    } catch (error) {
      throw refusal(`${name}=${file} cannot be read (${fileTrouble(error)}); allowed: a PEM file`);
    }
  });
  const refuseUnless = (attempt: () => unknown, message: string): void => {
    try {
      attempt();
    } catch {
      throw refusal(message);
    }
  };
  for (const [name, text] of [
    ["cacert", ca],
    ["cert", cert],
  ] as const)
    if (text !== undefined)
      refuseUnless(
        () => new X509Certificate(text),
        `${name}=${settings[name]} holds no certificate; allowed: a PEM file`,
      );
  if (key !== undefined && cert === undefined)
    throw refusal("has key=FILE, and so needs cert=FILE");
  const client = cert === undefined ? {} : { cert, key: key ?? cert };
  refuseUnless(
    () => createSecureContext(client),
    `${settings.key ?? settings.cert} does not hold the key of cert=${settings.cert}; allowed: key=FILE with that key in PEM, without a passphrase`,
  );
  // Node sends no name unless it is told to, and TLS allows no address as one.
  if (settings.sni !== undefined && isIP(settings.sni))
    throw refusal(`sni=${settings.sni} is an address; allowed: a host's name`);
  return { servername: settings.sni ?? (isIP(host) ? undefined : host), ca, ...client };
}
