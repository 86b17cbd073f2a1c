export type Position = readonly [x: number, y: number];

export interface Coordinates {
  readonly sites: readonly Position[];
  readonly customers: readonly Position[];
  /** x is the longitude and y the latitude, in degrees, and distances are great-circle kilometres. */
  readonly geographic?: boolean;
  /** Distances are rounded down to whole numbers. */
  readonly rounded?: boolean;
}

export const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** The haversine formula. */
function kilometresBetween(from: Position, to: Position): number {
  const [north, east] = [Math.sin(((to[1] - from[1]) * RADIANS) / 2), Math.sin(((to[0] - from[0]) * RADIANS) / 2)];
  const chord = north ** 2 + Math.cos(from[1] * RADIANS) * Math.cos(to[1] * RADIANS) * east ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
}

/** On the globe in kilometres, else along the straight line. Only the square root is exact on whole numbers. */
export function distanceFor({ geographic, rounded }: Partial<Coordinates>): (from: Position, to: Position) => number {
  if (geographic) return rounded ? (from, to) => Math.floor(kilometresBetween(from, to)) : kilometresBetween;
  return rounded
    ? (from, to) => Math.floor(Math.sqrt((from[0] - to[0]) ** 2 + (from[1] - to[1]) ** 2))
    : (from, to) => Math.hypot(from[0] - to[0], from[1] - to[1]);
}

/** In space; on the globe, on the unit sphere. */
export function pointOf([x, y]: Position, geographic = false): number[] {
  const [longitude, latitude] = [x * RADIANS, y * RADIANS];
  const circle = Math.cos(latitude);
  return geographic ? [circle * Math.cos(longitude), circle * Math.sin(longitude), Math.sin(latitude)] : [x, y, 0];
}
