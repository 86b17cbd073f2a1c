import type { Position } from "../site-model.js";

const EARTH_RADIUS_KM = 6371.0088;

/** The haversine formula. */
function kilometresBetween([lon1, lat1]: Position, [lon2, lat2]: Position): number {
  const radians = Math.PI / 180;
  const haversine = (degrees: number) => Math.sin((degrees * radians) / 2) ** 2;
  const chord = haversine(lat2 - lat1) + Math.cos(lat1 * radians) * Math.cos(lat2 * radians) * haversine(lon2 - lon1);
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
}

/** On the globe in kilometres, else along the straight line. */
export const distanceFor = (geographic = false) =>
  geographic ? kilometresBetween : ([x, y]: Position, [u, v]: Position) => Math.hypot(x - u, y - v);
