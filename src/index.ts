// The public library. Whatever is exported here keeps working in every later release.
export { type Finding, InputError } from './base/errors.js';
export type { NetworkSummary } from './network/summary.js';
export { build, type BuildResult } from './model/build.js';
export type { Account } from './model/account.js';
export type { BuildOptions } from './model/build-options.js';
export { convert, type ConvertOptions } from './model/convert.js';
export type { Forecast, NodeForecast } from './nowcast/forecast.js';
export type { OutletForecast, WaterForecast } from './engines/engine.js';
export type { WaterScores } from './calibration/water-scores.js';
export type { Model } from './model/model.js';
export {
  forecastRain,
  type ForecastRainOptions,
  type ForecastRainResult,
} from './nowcast/radar.js';
export { watch } from './service/watch.js';
export type {
  Alert,
  AlertOptions,
  AlertRule,
  WatchEvent,
  WatchOptions,
} from './service/options.js';
export type { NodeAtRisk, RunSummary } from './nowcast/output/summary.js';
export type { WarmState } from './nowcast/state/file.js';
export { loadState, saveState } from './nowcast/state/store.js';
export { predict } from './nowcast/nowcast.js';
export type { NowcastResult } from './nowcast/output/write-run.js';
export type { NowcastOptions, PredictOptions } from './nowcast/run.js';
export { type AdapterResult, NowcastRunner } from './runner.js';
export { reportEvaluation } from './report/evaluation-report.js';
export { report, type ReportOptions } from './report/forecast-report.js';
export { inspect, type InspectOptions } from './inspect/inspect.js';
export type { FileSummary } from './inspect/summary.js';
export { runFewsModule } from './fews/general-adapter.js';
export { loadModel } from './model/store/load.js';
export type { RainEnsemble, RainMember } from './rain/ensemble.js';
export { readRain, type ReadRainOptions } from './rain/read/read.js';
export {
  calibrate,
  type CalibrateOptions,
  type CalibrationResult,
} from './calibration/calibrate.js';
export { hindcast, type HindcastOptions } from './nowcast/hindcast.js';
export { evaluate, type EvaluateOptions, type EvaluationResult } from './calibration/evaluate.js';
export type { Scores } from './statistics/scores.js';
export { NetworkModel, type Naming, type SourceOptions } from './study/network-model.js';
export type { ExportOptions } from './study/export/export.js';
export type { JoinOptions, JoinReport } from './study/join.js';
export type { SimplificationCost } from './study/simplify/cost.js';
export type { Audit } from './study/operations/audit.js';
export type { DagOptions } from './study/operations/dag.js';
export type { DiagramOptions, DrainageArea } from './study/operations/diagram.js';
export type { PartitionOptions } from './study/operations/partition.js';
export type { PruneOptions, Removal } from './study/operations/prune.js';
export type { Subgraph } from './study/operations/result-graph.js';
export type { SubgraphOptions } from './study/operations/subgraph.js';
export type { SimplifyOptions } from './study/simplify/simplify.js';
export type { NetworkGraph } from './network/types.js';
export { runDflowfmPreAdapter } from './dflowfm/tools/pre-adapter/run.js';
export { HistoryFile } from './dflowfm/tools/history/history-file.js';
export type { HistoryObjectType } from './dflowfm/read/output/object-types.js';
export type {
  HistorySelection,
  HistorySeries,
  HistorySummary,
  HistoryVariable,
} from './dflowfm/tools/history/types.js';
export { readObservationFile } from './dflowfm/read/observations/read.js';
export { writeObservationFile } from './dflowfm/tools/observations/write.js';
export type {
  ObservationCrossSection,
  ObservationFile,
  ObservationPoint,
} from './dflowfm/read/observations/types.js';
export { sourceSinkLevels, type SourceSinkLevels } from './dflowfm/tools/observations/levels.js';
export type { Polyline } from './formats/deltares/polyfile.js';
export {
  type RoughnessOptions,
  type RoughnessResult,
  roughnessFromLandCover,
} from './dflowfm/tools/land-cover/roughness.js';
export {
  type BoundaryLevel,
  boundaryLevel,
  type BoundaryOptions,
} from './dflowfm/tools/boundary.js';
export {
  type CrossSectionOptions,
  deriveCrossSections,
  type DerivedCrossSection,
} from './dflowfm/tools/profiles/derive.js';
