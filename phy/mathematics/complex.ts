// Complex numbers for set-up work. Trials use `ComplexMatrix` and the kernels.

export interface Complex {
  readonly real: number;
  readonly imaginary: number;
}

export function complex(real: number, imaginary = 0): Complex {
  return { real, imaginary };
}

/** magnitude · e^(2πj · cycles) */
export function phasor(cycles: number, magnitude = 1): Complex {
  const angle = 2 * Math.PI * cycles;
  return complex(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
}

export function conjugate(value: Complex): Complex {
  return complex(value.real, -value.imaginary);
}

export function scaled(value: Complex, factor: number): Complex {
  return complex(value.real * factor, value.imaginary * factor);
}

export function minus(a: Complex, b: Complex): Complex {
  return complex(a.real - b.real, a.imaginary - b.imaginary);
}

export function times(a: Complex, b: Complex): Complex {
  return complex(
    a.real * b.real - a.imaginary * b.imaginary,
    a.real * b.imaginary + a.imaginary * b.real,
  );
}

export function squaredMagnitude(value: Complex): number {
  return value.real ** 2 + value.imaginary ** 2;
}

/** term(0) + … + term(count − 1) */
export function sumOf(count: number, term: (index: number) => Complex): Complex {
  let real = 0;
  let imaginary = 0;
  for (let index = 0; index < count; index++) {
    const value = term(index);
    real += value.real;
    imaginary += value.imaginary;
  }
  return complex(real, imaginary);
}
