import { leastBy } from '../../formats/numbers.js';
import type { Catchment, NodeData, Surface } from '../../network/types.js';
import { NWRW_CLASSES, NWRW_COVERS, NWRW_RELIEFS, STANDARD_NWRW } from '../nwrw.js';
import { FNM_POSITIONS } from '../runoff.js';

export const FNM_FILE = 'Sobek_3b.fnm';

/** The files of an NWRW rainfall-runoff model with the standard parameters, by name. */
export function runoffFiles(nodes: NodeData[]): [name: string, text: string][] {
  const placed = nodes.flatMap(
    (node) => node.catchments?.map((catchment) => ({ node, catchment })) ?? [],
  );
  const { rf, ms, ix, im, ic } = STANDARD_NWRW;
  const parameters = Object.entries({ rf, ms, ix, im, ic, dc: [0, 0.1, 0, 0.1], od: [1], or: [0] })
    .map(([key, values]) => `${key} ${values.join(' ')}`)
    .join(' ');

  const files = {
    nwrwNodes: [
      '3brunoff.tp',
      placed.map(
        ({ node, catchment }) =>
          `NODE id '${catchment.id}' ri '-1' mt 1 '7' nt 0 ObID 'SBK_CONN&LAT&RUNOFF' px ${node.x} py ${node.y} node`,
      ),
    ],
    nwrw: ['pluvius.3b', placed.map(({ catchment }) => nwrwRecord(catchment))],
    nwrwParameters: ['pluvius.alg', [`PLVG id '-1' ${parameters} plvg`]],
    dryWeather: ['pluvius.dwa', ["DWA id 'none' nm 'none' do 1 wc 0 wd 0 dwa"]],
  } satisfies Partial<Record<keyof typeof FNM_POSITIONS, [string, string[]]>>;

  const listed = new Array<string>(FNM_POSITIONS.unpaved).fill('');
  for (const [role, [name]] of Object.entries(files))
    listed[FNM_POSITIONS[role as keyof typeof files] - 1] = name;
  const fnm: [string, string[]] = [FNM_FILE, listed.map((name, i) => `'${name}' * ${i + 1}`)];
  return [fnm, ...Object.values(files)].map(([name, lines]) => [name, `${lines.join('\n')}\n`]);
}

function nwrwRecord({ id, surfaces, rainZone = '' }: Catchment): string {
  const areasM2 = new Array<number>(NWRW_CLASSES).fill(0);
  for (const surface of surfaces) areasM2[nearestClass(surface)] += surface.areaM2;
  return `NWRW id '${id}' ar ${areasM2.join(' ')} np 0 dw 'none' ms '${rainZone}' nwrw`;
}

function nearestClass({ cover, delayMin }: Surface): number {
  const first = NWRW_RELIEFS * NWRW_COVERS.indexOf(cover);
  const classes = Array.from({ length: NWRW_RELIEFS }, (_, relief) => first + relief);
  return leastBy(classes, (i) => Math.abs(Math.log(delayMin * STANDARD_NWRW.rf[i])))!;
}
