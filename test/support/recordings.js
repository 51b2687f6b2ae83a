/** By TS 36.211 5.6 and 6.12: an element of a recording's subframe, by default the second. */
export function elementOf({ data, meta }, subcarriers, direction, symbol, subcarrier, count = 1) {
  const size = meta.global["core:sample_rate"] / 15_000;
  const prefix = (index) => ((index % 7 === 0 ? 160 : 144) * size) / 2048;
  let start = 15 * size * count;
  for (let index = 0; index < symbol; index++) start += prefix(index) + size;
  const offset = subcarrier - subcarriers / 2;
  const spacings = direction === "uplink" ? offset + 0.5 : offset + (offset >= 0 ? 1 : 0);
  const sum = [0, 0];
  for (let sample = 0; sample < size; sample++) {
    const [real, imaginary] = [0, 4].map((part) => data.readFloatLE(8 * (start + sample) + part));
    const angle = (-2 * Math.PI * spacings * (sample - prefix(symbol))) / size;
    sum[0] += real * Math.cos(angle) - imaginary * Math.sin(angle);
    sum[1] += real * Math.sin(angle) + imaginary * Math.cos(angle);
  }
  return sum.map((part) => part / Math.sqrt(size));
}
