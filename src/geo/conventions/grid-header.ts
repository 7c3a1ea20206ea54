// The level-3 grids of TRMM and GPM, which a text called GridHeader places.
import { textIn } from '../../formats/attributes.js';
import type { Catalog, Entry } from '../catalog.js';
import { centersFrom } from '../crs/plane.js';
import { type Settings, settingsOf } from '../eos-metadata.js';
import type { GridGeometry } from '../geometry.js';
import type { Convention } from '../location.js';
import { closeness } from '../../formats/names.js';

const MOST_CELLS_A_SIDE = 2 ** 20;

function headersOf({ attributes }: Catalog): [string, Settings][] {
  return [...attributes]
    .filter(([key]) => key.endsWith('gridheader'))
    .map(([key, value]) => [key, settingsOf(textIn(value))]);
}

function gridBy(settings: Settings, { dims }: Entry): GridGeometry | undefined {
  const [west, east, south, north] = ['West', 'East', 'South', 'North'].map((side) =>
    Number(settings.get(`${side}BoundingCoordinate`)),
  );
  const [columns, rows] = [
    (east - west) / Number(settings.get('LongitudeResolution')),
    (north - south) / Number(settings.get('LatitudeResolution')),
  ].map(Math.round);
  // Latitude is the faster axis.
  const y = dims.findIndex((length, axis) => length === rows && dims[axis + 1] === columns);
  if (
    y < 0 ||
    Math.max(columns, rows) > MOST_CELLS_A_SIDE ||
    settings.get('Origin') !== 'SOUTHWEST' ||
    settings.get('Registration') !== 'CENTER'
  )
    return undefined;
  return {
    kind: 'grid',
    axes: [y + 1, y],
    dims: [columns, rows],
    x: centersFrom(west, (east - west) / columns, columns),
    y: centersFrom(south, (north - south) / rows, rows),
  };
}

function gridOf(catalog: Catalog, variable: Entry): GridGeometry | undefined {
  const nearestFirst = catalog
    .memo(headersOf)
    .toSorted(([a], [b]) => closeness(b, variable.key) - closeness(a, variable.key));
  return nearestFirst.map(([, settings]) => gridBy(settings, variable)).find(Boolean);
}

export const gridHeader: Convention = {
  locate({ catalog, variable, lon, lat }) {
    const grid = lon || lat ? undefined : gridOf(catalog, variable);
    return (
      grid && {
        description: 'a grid of longitude and latitude, by the GridHeader',
        axes: grid.axes,
        uses: [],
        load: async () => grid,
      }
    );
  },
};
