declare module "jstat" {
  const jStat: {
    readonly beta: { inv(probability: number, alpha: number, beta: number): number };
    readonly normal: { inv(probability: number, mean: number, deviation: number): number };
    ibeta(value: number, alpha: number, beta: number): number;
    lowRegGamma(shape: number, value: number): number;
  };
  export default jStat;
}
