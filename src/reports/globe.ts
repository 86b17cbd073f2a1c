// The build bundles this file with d3-geo and with Natural Earth's outlines, so that a map needs no network.
import { geoAzimuthalEqualArea, geoCentroid, geoDistance, geoEqualEarth, geoPath } from "d3-geo";
import { feature, mesh } from "topojson-client";
import world from "world-atlas/countries-50m.json" with { type: "json" };
import { EARTH_RADIUS_KM, type Position } from "../model/formulation/distance.js";

/** Past this angle from their centre, places get a map of the whole world. */
const WIDEST_REGION = 1;
/** The outlines are a few kilometres off, which would put the streets of a town in the sea. */
const LEAST_KM = 150;

/** Longitudes and latitudes on a plane with north up, in kilometres at its centre. Equal areas stay equal. */
export function projectionFor(positions: readonly Position[]) {
  const points = positions.map(([x, y]): [number, number] => [x, y]);
  const [x = 0, y = 0] = geoCentroid({ type: "MultiPoint", coordinates: points }).filter(Number.isFinite);
  const isRegion = points.every((point) => geoDistance(point, [x, y]) < WIDEST_REGION);
  const projection = (isRegion ? geoAzimuthalEqualArea().rotate([-x, -y]) : geoEqualEarth().rotate([-x, 0]))
    .scale(EARTH_RADIUS_KM)
    .translate([0, 0]);
  const flat = points.map((point): Position => {
    const [east, south] = projection(point) ?? [0, 0];
    return [east, -south];
  });
  /** The land and the borders within the picture, where a kilometre has `scale` pixels and the plane's 0 lies at `origin`. */
  const outlines = (scale: number, origin: Position, width: number, height: number) => {
    if (width / scale < LEAST_KM) return undefined;
    const view = projection
      .scale(EARTH_RADIUS_KM * scale)
      .translate([...origin])
      .clipExtent([
        [-5, -5],
        [width + 5, height + 5],
      ]);
    // On a map of a continent, whole pixels keep the file small.
    const path = geoPath(view).digits(scale < 0.3 ? 0 : 1);
    const topology = world as unknown as Parameters<typeof mesh>[0];
    const { land, countries } = topology.objects;
    const withoutRepeats = (text: string | null) => (text ?? "").replace(/(L[-\d.,]+)\1+(?![\d.])/g, "$1");
    return {
      land: withoutRepeats(path(feature(topology, land))),
      borders: withoutRepeats(
        path(mesh(topology, countries as Parameters<typeof mesh>[1], (own, other) => own !== other)),
      ),
    };
  };
  return { flat, outlines, hasOneScale: isRegion };
}
