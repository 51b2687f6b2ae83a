import type { ComplexMatrix } from "./complex-matrix.js";
import type { Workspace } from "./workspace.js";

const VECTOR_FLOATS = 4;

/** The SIMD vectors of a matrix that a kernel works on. It leaves anything in the others. */
export interface Selection {
  /** The address of their rising offsets in bytes, or 0 for the first `count`. */
  readonly vectors: number;
  readonly count: number;
}

export function selectAll({ rows, pitch }: ComplexMatrix): Selection {
  return { vectors: 0, count: (rows * pitch) / VECTOR_FLOATS };
}

/** An element is row · pitch + column. */
export function selectElements(workspace: Workspace, elements: readonly number[]): Selection {
  const vectors = new Set(elements.map((element) => Math.floor(element / VECTOR_FLOATS)));
  const offsets = Int32Array.from(vectors, (vector) => 4 * VECTOR_FLOATS * vector).sort();
  return { vectors: workspace.integersFrom(offsets).byteOffset, count: offsets.length };
}
