import { raised } from "./powers.js";

export function fromDb(decibels: number): number {
  return raised(10, decibels / 10);
}

export function toDb(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}
