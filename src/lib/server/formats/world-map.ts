import { geoEqualEarth, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import atlas from 'world-atlas/countries-110m.json?raw';
import { MAP_SIZE } from '$lib/domain/statistics/map';

type Topology = Parameters<typeof feature>[0];
type Countries = Extract<Topology['objects'][string], { type: 'GeometryCollection' }>;

const ANTARCTICA = '010';

/** Natural Earth's countries as paths for a page to `<use>`: each under its ISO code, and all in the group `world`. */
export function drawWorldMap(): string {
  const topology = JSON.parse(atlas) as Topology;
  const countries = feature(topology, topology.objects.countries as Countries);
  countries.features = countries.features.filter(({ id }) => id !== ANTARCTICA);
  const outline = geoPath(geoEqualEarth().fitSize([MAP_SIZE.width, MAP_SIZE.height], countries)).digits(0);
  const paths = countries.features.map((country) => {
    // The atlas has ISO's numbers, which a locale turns into its letters. A few disputed areas have none.
    const code = country.id === undefined ? undefined : new Intl.Locale(`und-${country.id}`).region;
    return `<path${code ? ` id="${code}"` : ''} d="${outline(country)}"/>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg"><g id="world">${paths.join('')}</g></svg>`;
}
