// The JVM's sine, cosine and tangent are nearly always the double nearest to the true value, and JavaScript's miss it
// about once in thirty. These work with extra bits, from a table of the angles at each 64th of a turn.

const STEPS = 64;
/** One step, pi / 32, in three parts. The first two are short enough to multiply exactly by a count of steps. */
const STEP_HEAD = 1.5707963267341256 / 16;
const STEP_MIDDLE = 6.077100506303966e-11 / 16;
const STEP_TAIL = 2.0222662487959506e-21 / 16;
/** Beyond this the count of steps is too long for that, and JavaScript's functions are used. */
const LARGEST_ANGLE = 100_000;
const TABLE_BITS = 128n;

/** A number as the nearest double and what that leaves over. */
interface Precise {
  readonly value: number;
  readonly rest: number;
}

function tableEntry(step: number): Precise {
  if (step % (STEPS / 2) === 0) return { value: 0, rest: 0 };
  const unit = 2 ** Number(TABLE_BITS);
  const angle =
    BigInt(step) * (BigInt(STEP_HEAD * unit) + BigInt(STEP_MIDDLE * unit) + BigInt(Math.round(STEP_TAIL * unit)));
  let sum = 0n;
  for (let term = angle, n = 1n; term !== 0n; n += 2n) {
    sum += term;
    term = -(term * angle * angle) / (((n + 1n) * (n + 2n)) << (2n * TABLE_BITS));
  }
  return { value: Number(sum) / unit, rest: Number(sum - BigInt(Number(sum))) / unit };
}

let sines: readonly Precise[] | undefined;

/** What rounding took from `a + b`. */
function sumError(a: number, b: number, sum: number): number {
  const share = sum - a;
  return a - (sum - share) + (b - share);
}

function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** What rounding took from `a * b`. */
function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  return aHigh * bHigh - product + aHigh * (b - bHigh) + (a - aHigh) * bHigh + (a - aHigh) * (b - bHigh);
}

/** The sine of the angle plus so many steps. */
function preciseSine(angle: number, extraSteps: number): Precise {
  sines ??= Array.from({ length: STEPS }, (_, step) => tableEntry(step));
  const steps = Math.round(angle * (STEPS / 2 / Math.PI));
  const near = angle - steps * STEP_HEAD;
  const offset = near - steps * STEP_MIDDLE;
  const offsetRest = sumError(near, -steps * STEP_MIDDLE, offset) - steps * STEP_TAIL;
  const sine = sines[(steps + extraSteps) & (STEPS - 1)];
  const cosine = sines[(steps + extraSteps + STEPS / 4) & (STEPS - 1)];

  const square = offset * offset;
  const sineExcess = offset * square * (-1 / 6 + square * (1 / 120 + square * (-1 / 5040 + square / 362_880)));
  const cosineExcess = square * (-1 / 2 + square * (1 / 24 + square * (-1 / 720 + square / 40_320)));
  const product = cosine.value * offset;
  const large = sine.value + product;
  const lost = sumError(sine.value, product, large) + productError(cosine.value, offset, product);
  const rests = sine.rest + cosine.rest * offset + offsetRest * (cosine.value - sine.value * offset);
  const small = lost + rests + cosine.value * sineExcess + sine.value * cosineExcess;
  return { value: large + small, rest: large - (large + small) + small };
}

const isOrdinary = (angle: number): boolean => Math.abs(angle) > 1e-9 && Math.abs(angle) < LARGEST_ANGLE;

export const sin = (angle: number): number => (isOrdinary(angle) ? preciseSine(angle, 0).value : Math.sin(angle));

export const cos = (angle: number): number =>
  isOrdinary(angle) ? preciseSine(angle, STEPS / 4).value : Math.cos(angle);

export function tan(angle: number): number {
  if (!isOrdinary(angle)) return Math.tan(angle);
  const sine = preciseSine(angle, 0);
  const cosine = preciseSine(angle, STEPS / 4);
  const ratio = sine.value / cosine.value;
  const product = ratio * cosine.value;
  const remainder = sine.value - product - productError(ratio, cosine.value, product) + sine.rest - ratio * cosine.rest;
  return ratio + remainder / cosine.value;
}
