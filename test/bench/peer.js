// srsRAN 4G's own turbo decoder benchmark, if LINKSIM_PEER_TURBO names its turbodecoder_test.
import { execFileSync } from "node:child_process";

/** It counts half iterations. Decoder 5 is the 16-bit AVX2 one. */
const ARGUMENTS = "-l 6144 -i 12 -d 5 -e 6 -s 1 -n 1 -N 1000".split(" ");

/** Times one round, in microseconds a block. */
export function peerStopwatch(program = process.env.LINKSIM_PEER_TURBO) {
  if (!program) return undefined;
  return () => Number(/([\d.]+) usec/.exec(execFileSync(program, ARGUMENTS))[1]);
}
