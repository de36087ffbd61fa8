// A small model on the sea, and levels for it.
import { MINUTE_MS, piStamp } from '../support/fews.js';
import { writeFiles } from '../support/files.js';
import { builtRoot, manhole, outfall, pipe, street, weir } from '../support/networks.js';
import { T0_MS } from '../support/rain.js';

/** The street drains to `out`. Apart from it, `c` drains to `free`, and `d` over a weir to `out2`. */
export async function tidalRoot(files, options = {}) {
  const { crs, nodes, links } = street();
  const tidal = (id, y) => ({ ...outfall(id, 300, y), outlet: { waterLevelM: 0.2 } });
  const network = {
    crs,
    nodes: [
      ...nodes.slice(0, 3),
      tidal('out', 0),
      manhole('c', 200, 1, { y: 100 }),
      outfall('free', 300, 100),
      manhole('d', 299, 1, { y: 200 }),
      tidal('out2', 200),
    ],
    links: [...links, pipe('c', 'free', 1, 0), weir('d', 'out2', 1.2)],
  };
  return writeFiles(await builtRoot(network, options), files);
}

/** A constant level per column, at some minutes from T0. */
export function levelCsv(levelsM, minutes = [0, 180]) {
  const rows = minutes.map((minute) => [
    new Date(T0_MS + minute * MINUTE_MS).toISOString(),
    ...Object.values(levelsM),
  ]);
  return [['date', ...Object.keys(levelsM)], ...rows].map((row) => `${row.join(',')}\n`).join('');
}

/** From pairs of minutes and metres by location. The file does not name its zone. */
export function levelXml(pointsById, { name = 'H.fc', zoneHours = 0 } = {}) {
  const series = Object.entries(pointsById).map(([id, points]) => {
    const events = points.map(
      ([minute, levelM]) =>
        `<event ${piStamp(T0_MS + minute * MINUTE_MS, zoneHours)} value="${levelM}"/>`,
    );
    return `<series><header><locationId>${id}</locationId><parameterId>${name}</parameterId>
      <timeStep unit="nonequidistant"/><units>m</units></header>${events.join('')}</series>`;
  });
  return `<TimeSeries xmlns="http://www.wldelft.nl/fews/PI">${series.join('')}</TimeSeries>`;
}
