// Apart from the operations, so that the command line can list them without loading those.
export const EXPORT_FORMATS = ['dflowfm', 'swmm', 'geojson', 'graphml'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];
