// Apart from the readers, so that the command line can list them without loading those.

export const STAMP_SIDES = ['start', 'end'] as const;
export const VALUE_KINDS = ['steps', 'totals', 'tips'] as const;
