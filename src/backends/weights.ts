/**
 * Turns the shares of BackendServers into whole weights for their endpoints.
 *
 * nginx replaces a member whose weight changes, and forgets its open requests and failures. After a failure it wins
 * its weight back one unit a request. So weights should be small, and should stay as they are.
 */
export interface Share {
  /** The BackendServer's weight. */
  weight: number;
  /** The endpoints that it is divided among. At least one. */
  count: number;
  /** The weight that each of them has had. */
  previous?: number;
}

/** An SRV weight has 16 bits. */
export const MAX_WEIGHT = 65_535;
/** From here on, rounding is off by at most 1%. */
const FINE_WEIGHT = 50;
/** Each worker sorts 160 points for each unit of weight whenever a hashed pool changes. */
const MAX_RING_WEIGHT = 4096;
const RING_SCALE = 64;

function scaled(shares: readonly Share[], scale: number): number[] {
  return shares.map(({ weight, count }) => (weight * scale) / count);
}

function rounded(weights: readonly number[]): number[] {
  return weights.map((weight) => Math.max(1, Math.round(weight)));
}

function isWhole(weight: number): boolean {
  return weight > 0.5 && Math.abs(weight - Math.round(weight)) < 1e-6;
}

function smallest(values: readonly number[]): number {
  return values.reduce((least, value) => Math.min(least, value), Infinity);
}

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** The scale at which most endpoints keep their weight, if it is still accurate. */
function keptScale(shares: readonly Share[], limit: number): number | undefined {
  const endpoints = new Map<number, number>();
  for (const { weight, count, previous } of shares) {
    if (previous === undefined) continue;
    const scale = (previous * count) / weight;
    endpoints.set(scale, (endpoints.get(scale) ?? 0) + count);
  }
  const popular = [...endpoints].sort(([, a], [, b]) => b - a).slice(0, 4);
  return popular
    .map(([scale]) => scale)
    .find((scale) =>
      scaled(shares, scale).every((weight) => weight <= limit && (isWhole(weight) || weight >= FINE_WEIGHT)),
    );
}

function freshScale(shares: readonly Share[], limit: number): number {
  const exact = scaled(shares, 1);
  if (exact.every((weight) => isWhole(weight) && weight <= limit)) return 1;
  const unit = 1 / smallest(exact);
  let least = 1;
  while (least < FINE_WEIGHT && !scaled(shares, least * unit).every(isWhole)) least++;
  return Math.min(least * unit, limit / largest(exact));
}

/** The weight of one endpoint of each share, at most `limit`. Exact where small numbers allow. */
export function apportion(shares: readonly Share[], limit: number): number[] {
  return rounded(scaled(shares, keptScale(shares, limit) ?? freshScale(shares, limit)));
}

/**
 * As `apportion`, for consistent hashing. The result has no history, since every replica must build the same ring,
 * and the scale is fixed or a power of two, since a change of scale moves keys between members that stayed.
 * `even` says that each share is one address for good. Weights are later multiplied by up to `steps`, and whole then.
 */
export function apportionRing(shares: readonly Share[], even: boolean, steps: number): number[] {
  const total = shares.reduce((sum, { weight }) => sum + weight, 0);
  let scale = even ? 1 : RING_SCALE;
  if (!even) while (smallest(scaled(shares, scale)) < 4) scale *= 2;
  while (total * scale * steps > MAX_RING_WEIGHT) scale /= 2;
  return rounded(scaled(shares, scale * steps)).map((weight) => weight / steps);
}
