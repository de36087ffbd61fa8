// Where FEWS hands over a warm state, and where it collects the next.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { FileToWrite } from '../base/atomic.js';
import type { RunFile } from '../formats/pi/run-file.js';
import {
  readStateDescription,
  serializeStateDescription,
  type StateDescription,
} from '../formats/pi/state-description.js';
import { parseT0 } from '../formats/text/dates.js';
import type { NowcastOptions } from '../nowcast/run.js';

/** The state's name in a folder that FEWS keeps. */
const STATE_NAME = 'draincast_state.nc';

interface StateExchange {
  options: Pick<NowcastOptions, 'state' | 'stateFiles'>;
  /** The description of the new state, if FEWS asks for one. */
  files: FileToWrite[];
}

/** If the run file names no state, draincast keeps its own in `ROOT/state`. */
export function stateExchange(run: RunFile, root: string, t0: string): StateExchange {
  const { inputState, outputState, inputStateDescription, outputStateDescription } = run.files;
  const [given, wanted] = [inputStateDescription.at(0), outputStateDescription.at(0)];
  if (given === undefined && wanted === undefined) {
    const isNamed = inputState.length + outputState.length > 0;
    const stateFiles = { read: inputState.at(0), write: outputState.at(0) };
    return { options: isNamed ? { stateFiles } : { state: join(root, 'state') }, files: [] };
  }

  const isDescribed = given !== undefined && existsSync(given);
  const fallback = join(dirname(wanted ?? given!), STATE_NAME);
  const description: StateDescription = isDescribed
    ? readStateDescription(given)
    : { id: 'warm', locations: [{ type: 'file', read: fallback, write: fallback }] };
  const [{ type, read, write }] = description.locations;
  const fileAt = (location: string): string => {
    const reference = location.replace(/^file:\/*(?=\/[^/]|[a-z]:)/i, '');
    // A bare name lies in the folder to which FEWS exports the state.
    const path =
      isDescribed && !/[\\/]/.test(reference)
        ? join(dirname(given), reference)
        : run.locate(reference);
    return type === 'directory' ? join(path, STATE_NAME) : path;
  };
  return {
    options: { stateFiles: { read: isDescribed ? fileAt(read) : undefined, write: fileAt(write) } },
    files:
      wanted === undefined
        ? []
        : [[wanted, serializeStateDescription(description, parseT0(t0), run.timeZoneHours)]],
  };
}
