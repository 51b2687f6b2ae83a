// What Redis, TLS and the network say, as what happened and what to do.

interface Kind {
  /** Its match is shown, as people search for it. The rest of a reply may repeat a password. */
  readonly sign: RegExp;
  readonly meaning: string;
  /** It often ends by itself. */
  readonly passes?: true;
}

const KINDS: readonly Kind[] = [
  {
    sign: /\bOOM\b/,
    meaning: "it is out of memory; free some, or raise its maxmemory",
    passes: true,
  },
  { sign: /\bLOADING\b/, meaning: "it is loading its data; wait until it has", passes: true },
  {
    sign: /\bBUSY\b/,
    meaning: "a script keeps it busy; wait, or end that with SCRIPT KILL",
    passes: true,
  },
  {
    sign: /\b(READONLY|MASTERDOWN|UNBLOCKED)\b/,
    meaning: "it is a replica; name the primary",
    passes: true,
  },
  {
    sign: /\bNOREPLICAS\b/,
    meaning:
      "it has too few replicas to take a write; start them, or lower its min-replicas-to-write",
    passes: true,
  },
  {
    sign: /\bMISCONF\b/,
    meaning: 'it cannot save to its disk; mend that, or start it with --save ""',
    passes: true,
  },
  {
    sign: /max number of clients/,
    meaning: "it takes no more connections; raise its maxclients",
    passes: true,
  },
  {
    sign: /\b(MOVED|CROSSSLOT|CLUSTERDOWN)\b/,
    meaning: "it is part of a Redis Cluster; name a single server",
  },
  {
    sign: /\bNOAUTH\b/,
    meaning: "it needs a password; write it into the URL, as redis://:password@host",
  },
  {
    sign: /\bWRONGPASS\b|invalid password/,
    meaning: "it refuses the user or the password; check both in the URL",
  },
  {
    sign: /\bNOPERM\b|user executing the script|ACL failure/,
    meaning: "the user lacks a right; give it those in docs/cluster.md",
  },
  { sign: /\bDENIED\b/, meaning: "it is in protected mode; give it a password" },
  {
    sign: /DB index is out of range|SELECT is not allowed/,
    meaning: "it has no such database; leave the number out of the URL",
  },
  {
    sign: /\bWRONGTYPE\b/,
    meaning: "another program uses keys that start with linksim:; name another database",
  },
  {
    sign: /\bECONNREFUSED\b/,
    meaning: "nothing listens there; start Redis, or check host and port",
  },
  { sign: /\b(ENOTFOUND|EAI_AGAIN)\b/, meaning: "the host's name is not known; check it" },
  {
    sign: /\bE(HOSTUNREACH|NETUNREACH|TIMEDOUT)\b/,
    meaning: "the host cannot be reached; check its name, the network and any firewall",
  },
  {
    sign: /\bERR_TLS_CERT_ALTNAME_INVALID\b/,
    meaning:
      "its certificate is for another name; use that as the host, or add sni=NAME to the URL",
  },
  {
    sign: /\bCERT_(HAS_EXPIRED|NOT_YET_VALID)\b/,
    meaning: "its certificate is not valid today; renew it, or set this machine's clock",
  },
  {
    sign: /\b(\w*SELF_SIGNED_CERT\w*|UNABLE_TO_(VERIFY|GET)\w+|CERT_SIGNATURE_FAILURE)/,
    meaning:
      "its certificate is of an authority that is not trusted here; add cacert=FILE to the URL",
  },
  {
    sign: /\bERR_SSL_\w*ALERT_\w*(CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE|DECRYPT_ERROR)\w*/,
    meaning: "it wants a client certificate that it trusts; add cert=FILE&key=FILE to the URL",
  },
  {
    sign: /\bERR_SSL_\w+/,
    meaning: "no TLS connection came about; if it speaks none, write redis://",
  },
  {
    sign: /\b(ECONNRESET|EPIPE)\b|Connection is closed|Protocol error/,
    meaning:
      "the connection was closed; check that this port is a Redis, and whether it wants rediss:// or a client certificate",
  },
  {
    sign: /no answer in [\d.]+ s/,
    meaning:
      "it does not answer; check that it runs, that the network lets it through, and whether it wants redis:// or rediss://",
  },
];

/** Our own finding about a server, which is in a user's words already. */
export class Unfit extends Error {}

function textOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return `${code} ${message}`.replace(/,? with args beginning with.*/s, "").trim();
}

export function mayPass(error: unknown): boolean {
  return KINDS.find(({ sign }) => sign.test(textOf(error)))?.passes === true;
}

/** To follow the server's name and a colon. */
export function explained(error: unknown): string {
  if (error instanceof Unfit) return error.message;
  const text = textOf(error);
  for (const { sign, meaning } of KINDS) {
    const match = sign.exec(text);
    if (match) return `${meaning} (${match[0]})`;
  }
  return `it gave an error that linksim does not know; see the server's log (${text})`;
}
