// Every phrase of the forecast page. The other languages have this table's type, so none can lack one.
import type { Formats } from '../formats.js';

export type Phrases = ReturnType<typeof english>;

// eslint-disable-next-line @typescript-eslint/explicit-module-boundary-types -- The table is the type.
export function english(f: Formats) {
  const many = (count: number, one: string, more: string): string =>
    `${f.whole(count)} ${count === 1 ? one : more}`;
  const manholes = (count: number): string => many(count, 'manhole', 'manholes');
  const nodes = (count: number): string => many(count, 'node', 'nodes');
  return {
    // The top of the page
    nowcastOf: (time: string) => `nowcast of ${time}`,
    age: (minutes: number) => `${f.duration(minutes)} old`,
    status: {
      good: 'Status: good',
      degraded: 'Status: degraded',
    },
    expired: 'This forecast has expired.',
    endedAt: (time: string) => `It ended on ${time}, and says nothing about now.`,
    outOfDate: 'This forecast is out of date.',
    mayHaveChanged: (minutes: number) =>
      `It is ${f.duration(minutes)} old, and the rain may have changed.`,
    runFailed: (time: string) => `The run of ${time} failed.`,
    unreachable: 'The server cannot be reached.',
    mayBeNewer: 'There may be a newer forecast.',
    noForecast: 'There is no forecast.',
    noAllClear: 'That does not mean that there is no flooding. This page refreshes itself.',

    // Times and places
    now: 'now',
    inMinutes: (minutes: number) => `in ${f.duration(minutes)}`,
    minutesAgo: (minutes: number) => `${f.duration(minutes)} ago`,
    atTime: (time: string) => `at ${time}`,
    fromTime: (time: string) => `from ${time}`,
    byTime: (time: string) => `by ${time}`,
    upTo: (time: string) => `up to ${time}`,
    inTheNext: (minutes: number) => `in the next ${f.duration(minutes)}`,
    quarters: {
      centre: 'centre',
      north: 'north',
      'north-east': 'north-east',
      east: 'east',
      'south-east': 'south-east',
      south: 'south',
      'south-west': 'south-west',
      west: 'west',
      'north-west': 'north-west',
    },
    inQuarter: (quarter: string) => `in the ${quarter}`,
    atPlace: (place: string) => `at ${place}`,
    near: (id: string) => `near ${id}`,
    around: (id: string) => `around ${id}`,

    // The headline
    likely: (count: number, period: string) =>
      `Flooding is likely at ${manholes(count)} ${period}.`,
    possible: (count: number, period: string) =>
      `Flooding is possible at ${manholes(count)} ${period}.`,
    unlikely: (period: string) => `Flooding is unlikely ${period}.`,
    dry: (period: string) => `No flooding is expected ${period}.`,
    notRuledOut: (period: string) =>
      `The forecast is degraded: flooding cannot be ruled out ${period}.`,
    flooding: (count: number, when: string) => `Flooding ${when} at ${manholes(count)}.`,
    expectedAtMore: (count: number, period: string) =>
      `Expected at ${f.whole(count)} more ${period}.`,
    floodedEarlier: (count: number) => `Flooding was likely earlier at ${manholes(count)}.`,
    wasLikely: (count: number) =>
      `The expired forecast gave flooding as likely at ${manholes(count)}.`,
    wasPossible: (count: number) =>
      `The expired forecast gave flooding as possible at ${manholes(count)}.`,
    noCurrentForecast: 'There is no current forecast on this page.',
    noneReached: 'No manhole reached a probability of 20%.',
    noneReaches: 'No manhole reaches a probability of 20%.',
    underWorstRain: (count: number) =>
      `Under the worst of the rain forecasts it is likely at ${manholes(count)}.`,
    first: (when: string, where: string) => `First ${when}, ${where}.`,
    next: (when: string, where: string) => `Next ${when}, ${where}.`,
    mayStart: (when: string) => `It may start ${when}.`,
    worst: (where: string, when: string) => `Worst ${where}, ${when}.`,
    possibleAtMore: (count: number) => `Possible at ${f.whole(count)} more.`,
    water: (total: string, most: string, where: string) =>
      `About ${total} of flood water is expected, the most (${most}) ${where}.`,

    // Cautions
    cautions: 'Cautions',
    notices: {
      uncalibrated: {
        title: 'Uncalibrated model',
        text: 'It has not been fitted to flood records, so its probabilities are rough.',
      },
      noMap: { title: 'No map', text: 'The model has no coordinates for its nodes.' },
      t0OutsideRain: {
        title: 'Rain of another time',
        text: 'The rain does not cover the time of this forecast.',
      },
      membersMissing: {
        title: 'Members missing',
        text: 'Only part of the rain ensemble arrived, so a heavy shower may be missed.',
      },
      forecastShort: {
        title: 'Short forecast',
        text: 'The rain forecast ends early, so later flooding is not shown.',
      },
      coldStart: {
        title: 'Cold start',
        text: 'The sewer was taken to be empty, so flooding may be underestimated.',
      },
      startsInRain: {
        title: 'Started in the rain',
        text: 'The rain that fell earlier is not in the sewer, so flooding may be underestimated.',
      },
      stateUnreadable: {
        title: 'State unreadable',
        text: 'A saved state was passed over, so the sewer may be fuller than assumed.',
      },
      stateLacksNodes: {
        title: 'State incomplete',
        text: 'Some manholes started dry, so flooding there may be underestimated.',
      },
      levelsMissing: {
        title: 'Outfall levels missing',
        text: "Some outfalls keep the model's own level, so high water there may be missed.",
      },
      levelsEndEarly: {
        title: 'Outfall levels incomplete',
        text: 'They do not cover the whole forecast, so the nearest known level holds.',
      },
      seriesOutOfDate: {
        title: 'Series out of date',
        text: "The model's own levels, inflows or time rules do not cover this forecast.",
      },
      levelsUnused: {
        title: 'Outfall levels not used',
        text: 'This method ignores them, so flooding from high water is not forecast.',
      },
      radarLate: {
        title: 'Radar is late',
        text: 'The forecast starts from an older picture, and is less sure.',
      },
      motionUnknown: {
        title: 'Motion unknown',
        text: 'The radar gave one picture, so the rain may go any way.',
      },
      radarCoarse: {
        title: 'Radar is coarse',
        text: 'Its sums hide the peaks of showers, so flooding may be underestimated.',
      },
      radarEdge: {
        title: 'Edge of the radar',
        text: 'Part of the coming rain is beyond its reach, and is a guess.',
      },
      radarHole: {
        title: 'Gap in the radar',
        text: 'Part of the latest picture is missing, and is filled from older ones.',
      },
      lateRainLost: {
        title: 'Late rain is missing',
        text: 'Rain that was measured late is not counted, so the sewer may be fuller.',
      },
      notConverged: { title: 'Solver did not converge', text: 'Levels and volumes are in doubt.' },
      waterBalanceOff: {
        title: 'Water balance is off',
        text: 'The solver lost or gained water, so volumes are in doubt.',
      },
    },
    degradedBy: 'Degraded',
    rainMissing: 'Rain was missing',
    rainUnknown: (share?: string) =>
      `${share ?? 'Part'} of the rain was not known, so flooding may be underestimated.`,
    outsideCalibration: 'Outside calibration',
    heavierThanFitted: (count: number) =>
      `At ${manholes(count)} this storm is heavier than any that the model was fitted to.`,
    warnings: (count: number) => many(count, 'warning', 'warnings'),
    about: (method: string, nodeCount: number, memberCount: number) =>
      `${method} method, ${nodes(nodeCount)}, ${many(memberCount, 'member', 'members')}`,

    // The map and its controls
    floodMap: 'Flood map',
    mapKeys:
      'Arrow keys pan, plus and minus zoom, 0 shows all, Enter picks the node in the middle.',
    zoomIn: 'Zoom in',
    zoomOut: 'Zoom out',
    showAll: 'Show all',
    outfall: 'outfall',
    background: 'Background map',
    fetchesTiles: 'Fetches map tiles from the internet',
    noBackground: 'The background could not be loaded',
    colourBy: 'Colour by',
    views: {
      hazard: 'Probability',
      severity: 'Volume',
      urgency: 'Time to flooding',
    },
    rainForecast: 'Rain forecast',
    ensembleMean: 'ensemble mean',
    worstMember: 'worst member',
    worstMemberEach: 'Worst member at each manhole',
    member: (id: string) => `member ${id}`,
    floodedBy: (time: string) => `Flooded by ${time}`,
    floods: 'Floods (20% or more)',
    countedFrom: (time: string) => `counted from ${time}`,
    wholeForecast: 'Expected, whole forecast',
    floodingNow: 'flooding now',
    orMore: (amount: string) => `${amount} or more`,
    within: (minutes: number) => `within ${minutes === 60 ? 'an hour' : f.duration(minutes)}`,
    after: (minutes: number) => `after ${minutes === 60 ? 'an hour' : f.duration(minutes)}`,

    // The rain
    rainTitle: 'Rain over the network, mm/h',
    rainChart: (mmPerH: number) =>
      `Rain over the network, up to ${f.whole(mmPerH)} mm/h in the wettest member`,
    leadTime: 'Lead time',
    mean: 'mean',
    median: 'median',
    allMembers: 'all members',
    radarAt: (time: string) => `Radar at ${time}.`,
    enlargeRadar: 'Enlarge the radar',
    noData: 'no data',
    radarKey: (km: number) => `The rings lie ${km} km apart, and an arrow is 15 minutes long.`,
    noMotion: 'No motion can be seen.',
    hardlyMoves: 'The rain hardly moves.',
    moves: (quarter: string, kmPerH: number) => `The rain moves ${quarter} at ${kmPerH} km/h.`,

    // Search and hot spots
    back: 'Back',
    findById: 'Find a manhole by id',
    findByPlace: 'Find a manhole by id or place',
    noSuchId: 'No node has this id.',
    noSuchPlace: 'No node has this id or place.',
    hotSpots: 'Hot spots',
    hotSpot: (rank: number, place: string) => `Hot spot ${rank}: ${place}`,
    countNow: (count: number) => `${f.whole(count)} flooding now`,
    countLikely: (count: number) => `${f.whole(count)} likely`,
    countPossible: (count: number) => `${f.whole(count)} possible`,
    rankedByVolume: 'Ranked by expected flood volume.',
    likelyMeans:
      'Likely is 50% or more, and possible 20% or more, for the ensemble mean over the whole forecast.',
    noHotSpots: 'None. Click any manhole on the map to see how near it comes to flooding.',
    noneKnown: 'None is known, but this forecast cannot rule them out.',
    spotSummary: (counts: string, when: string) => `${counts}; the first ${when}.`,
    spotVolume: (volume: string) => `In all, ${volume} over the whole forecast.`,
    manhole: 'Manhole',
    time: 'Time',
    shownFor: (scenario: string) => `Shown: ${scenario}.`,
    volumesAreMeans: 'Volumes are the mean over the whole forecast.',
    worstOf: (shown: number, count: number) => `The worst ${shown} of ${manholes(count)}.`,

    // A manhole
    notes: {
      predicted: '',
      island: 'on an island with no path to an outfall',
      outfall: 'an outfall',
      'no-outfall': 'no path to an outfall',
      'no-runoff': 'no runoff area drains through it',
      'no-capacity': 'the capacity of its outgoing link is unknown',
      'no-depth': 'its depth is unknown',
      sealed: 'a sealed manhole, which cannot flood',
    },
    noPrediction: (note: string) => `No prediction: ${note}.`,
    latitudeLongitude: 'Latitude, longitude',
    range: (low: string, high: string) => `${low} to ${high}`,
    members: (range: string) => `Members: ${range}`,
    ifItFloods: (time: string) => `If it floods, at about ${time}`,
    courseChart: 'The probability of having flooded, over time',
    drainage: 'Drainage',
    showOnMap: 'Show on the map',
    upstream: 'Upstream',
    downstream: 'Downstream',
    runoffArea: (area: string, count: number) => `${area} of runoff area, ${nodes(count)}`,
    toOutfall: (distance: string, id: string) => `${distance} to outfall ${id}`,
    toDeadEnd: (distance: string, id: string) => `${distance} to ${id}, which is no outfall`,

    // Its water
    waterTitle: 'Water, over the whole forecast',
    expectedVolume: 'Expected volume',
    membersRange: 'Members, 10–90%',
    seriousFlood: (volume: string) => `Serious flood (≥ ${volume})`,
    streetDepth: 'Depth on the street',
    start: 'Start, if it floods',
    floodDuration: 'Duration',
    meanAndMedian: "The volume is the members' mean; depth and times their median.",
    noLevelChart: 'Only the manholes nearest to flooding have a chart of their level.',
    levelChart: 'The water level over time, against the street',
    levelAxis: 'Water level, m above datum',
    level: 'level',
    street: 'street',

    // Why it floods
    why: 'Why',
    followsWater:
      'The model follows the water through the sewers. The probability rests on how high it rises here, and on how much spills.',
    streetUnknown: 'The street level is not known, so it is assumed.',
    peakAtStreet: 'The median peak reaches the street.',
    peakBelow: (height: string) => `The median peak is ${height} below the street.`,
    peakAbove: (height: string) => `The median peak is ${height} above the street.`,
    loadUnseen: 'No calibration storm gave this manhole so high a load.',
    thisStorm: 'This storm',
    floodsAt: 'Floods at',
    loadIs: (duration: string) => `Its load is the rain upstream, smoothed over about ${duration}.`,
    fromBurst: "The members' mean peak comes mostly from a short burst of rain.",
    fromFilling: "The members' mean peak comes mostly from the sewers filling up.",
    noRainThere: 'No rain falls there.',
    weighsRain: 'The model weighs how heavy the rain is upstream and over the whole system.',
    fillsPipe: (mmPerH: number) =>
      `A steady ${f.whole(mmPerH)} mm/h fills the pipe that leaves this manhole.`,
    takesUpTo: (duration: string) => `Rain takes up to ${duration} to get here.`,
    isDeep: (metres: number) => `The manhole is ${f.fixed(metres, 1)} m deep.`,
  };
}
