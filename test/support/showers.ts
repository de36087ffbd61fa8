// Made-up radar feeds.
import { frameFile, frameName, showersAt } from '../../scripts/lib/showers.js';
import { folderWith } from './files.js';

/** A folder with a file for each minute. `change` may alter a frame's values. */
export function feedOf(minutes, showers, wind, change = (values) => values) {
  const files = minutes.map((minute) => [
    frameName(minute),
    frameFile(minute, change(showersAt(minute, showers, wind).values, minute)),
  ]);
  return folderWith(Object.fromEntries(files));
}
