// What a run is asked, and what it holds as it goes.
import type { Course, HydraulicOptions, KernelName, LevelTable } from '../engines/engine.js';
import type { Method } from '../engines/methods.js';
import type { Model } from '../model/model.js';
import type { RainEnsemble } from '../rain/ensemble.js';
import type { RadarPicture } from '../rain/forecast/on-network.js';
import type { EnsembleOptions } from '../rain/forecast/outlook.js';
import type { PlacedRain, PlacingOptions } from '../rain/place/place.js';
import type { RainFormatOptions, RunPeriod } from '../rain/read/read.js';
import type { Forecast } from './forecast.js';
import type { WarmState } from './state/file.js';
import type { StateFiles, WarmStart } from './state/folder.js';

export interface PredictOptions extends PlacingOptions, HydraulicOptions {
  /** A CSV, netCDF or PI XML file of the levels at the outfalls, or several. */
  levels?: string | string[];
  /** The forecast time, `yyyymmddHHMM` in UTC. Rain before it is the starting state. By default, the rain's start. */
  t0?: string;
  /** Also give the probability by lead time: of the ensemble's mean, or of each member too. */
  course?: Course;
  /** By default, as many as the size of the job repays. */
  threads?: number;
  /** @internal */
  kernel?: KernelName;
  /** Go on from this state, or from none, and give the next as the forecast's `nextState`. */
  warmStart?: { state?: WarmState };
}

export interface NowcastOptions extends PredictOptions, RainFormatOptions, EnsembleOptions {
  /** The forecast time, `yyyymmddHHMM` in UTC or ISO 8601; or `latest`, for that of the newest rain. */
  t0: string;
  /** In place of the model's own. */
  method?: Method;
  /** Rain files, in place of those in `input/`. */
  rain?: string[];
  /** A folder of radar composites, or several folders and files. The rain is then our own ensemble. */
  radar?: string | string[];
  /** A folder of warm states. The run starts from the latest, and leaves its own there. */
  state?: string;
  /** For this run, in place of the model's own. */
  name?: string;
  crs?: string;
  idf?: string;
  /** Also write the map, as SVG and as a page. */
  report?: boolean;
  /** The address of the page's background tiles, with {z}, {x} and {y}. */
  tiles?: string;
  /** Replace the results of a warm run of this T0, even by a cold one. */
  force?: boolean;
  /** @internal How far back `state` keeps its states, if further than the last three. */
  keepsStatesMs?: number;
  /** @internal In place of `state`. */
  stateFiles?: StateFiles;
  /** @internal */
  period?: RunPeriod;
}

/** All that a run has read. Its options name the files that were found. */
export interface RunInput {
  root: string;
  options: NowcastOptions & { rain: string[] };
  t0Ms: number;
  model: Model;
  rain: RainEnsemble;
  levels?: LevelTable;
  warmStart?: WarmStart;
  radarPicture?: RadarPicture;
}

/** The ensemble that a run folder is used to. */
export interface Usual {
  members: number;
  leadMin: number;
  /** The last run that had as much. */
  t0: string;
}

export interface Run extends RunInput, PlacedRain {
  forecast: Forecast;
  usual?: Usual;
}
