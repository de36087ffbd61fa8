import type { Formats } from '../formats.js';
import type { Phrases } from './english.js';

export function dutch(f: Formats): Phrases {
  const many = (count: number, one: string, more: string): string =>
    `${f.whole(count)} ${count === 1 ? one : more}`;
  const manholes = (count: number): string => many(count, 'put', 'putten');
  const nodes = (count: number): string => many(count, 'knoop', 'knopen');
  return {
    // The top of the page
    nowcastOf: (time) => `verwachting van ${time}`,
    age: (minutes) => `${f.duration(minutes)} oud`,
    status: {
      good: 'Status: goed',
      degraded: 'Status: verminderd betrouwbaar',
    },
    expired: 'Deze verwachting is verlopen.',
    endedAt: (time) => `Ze liep tot ${time} en zegt niets over nu.`,
    outOfDate: 'Deze verwachting is verouderd.',
    mayHaveChanged: (minutes) => `Ze is ${f.duration(minutes)} oud en de regen kan veranderd zijn.`,
    runFailed: (time) => `De berekening van ${time} is mislukt.`,
    unreachable: 'De server is niet bereikbaar.',
    mayBeNewer: 'Mogelijk is er een nieuwere verwachting.',
    noForecast: 'Er is geen verwachting.',
    noAllClear: 'Dat betekent niet dat er geen wateroverlast is. Deze pagina ververst zichzelf.',

    // Times and places
    now: 'nu',
    inMinutes: (minutes) => `over ${f.duration(minutes)}`,
    minutesAgo: (minutes) => `${f.duration(minutes)} geleden`,
    atTime: (time) => `om ${time}`,
    fromTime: (time) => `vanaf ${time}`,
    byTime: (time) => `tot ${time}`,
    upTo: (time) => `tot ${time}`,
    inTheNext: (minutes) => `in de komende ${f.duration(minutes)}`,
    quarters: {
      centre: 'centrum',
      north: 'noord',
      'north-east': 'noordoost',
      east: 'oost',
      'south-east': 'zuidoost',
      south: 'zuid',
      'south-west': 'zuidwest',
      west: 'west',
      'north-west': 'noordwest',
    },
    inQuarter: (quarter) => `in het ${quarter === 'centrum' ? quarter : `${quarter}en`}`,
    atPlace: (place) => `bij ${place}`,
    near: (id) => `bij ${id}`,
    around: (id) => `rond ${id}`,

    // The headline
    likely: (count, period) => `Wateroverlast is waarschijnlijk bij ${manholes(count)} ${period}.`,
    possible: (count, period) => `Wateroverlast is mogelijk bij ${manholes(count)} ${period}.`,
    unlikely: (period) => `Wateroverlast is onwaarschijnlijk ${period}.`,
    dry: (period) => `Er wordt geen wateroverlast verwacht ${period}.`,
    notRuledOut: (period) =>
      `De verwachting is minder betrouwbaar: wateroverlast is niet uit te sluiten ${period}.`,
    flooding: (count, when) => `Water op straat ${when} bij ${manholes(count)}.`,
    expectedAtMore: (count, period) => `Verwacht bij nog ${f.whole(count)} ${period}.`,
    floodedEarlier: (count) => `Eerder was wateroverlast waarschijnlijk bij ${manholes(count)}.`,
    wasLikely: (count) =>
      `Volgens de verlopen verwachting was wateroverlast waarschijnlijk bij ${manholes(count)}.`,
    wasPossible: (count) =>
      `Volgens de verlopen verwachting was wateroverlast mogelijk bij ${manholes(count)}.`,
    noCurrentForecast: 'Op deze pagina staat geen actuele verwachting.',
    noneReached: 'Geen enkele put haalde een kans van 20%.',
    noneReaches: 'Geen enkele put haalt een kans van 20%.',
    underWorstRain: (count) =>
      `Bij de zwaarste regenverwachting is ze waarschijnlijk bij ${manholes(count)}.`,
    first: (when, where) => `Eerst ${when}, ${where}.`,
    next: (when, where) => `Daarna ${when}, ${where}.`,
    mayStart: (when) => `Het kan ${when} al beginnen.`,
    worst: (where, when) => `Het ergst ${where}, ${when}.`,
    possibleAtMore: (count) => `Mogelijk bij nog ${f.whole(count)}.`,
    water: (total, most, where) =>
      `Er wordt ongeveer ${total} water op straat verwacht, het meeste (${most}) ${where}.`,

    // Cautions
    cautions: 'Let op',
    notices: {
      uncalibrated: {
        title: 'Ongekalibreerd model',
        text: 'Het is niet afgesteld op waargenomen overlast, dus de kansen zijn grof.',
      },
      noMap: { title: 'Geen kaart', text: 'Het model heeft geen coördinaten voor zijn knopen.' },
      t0OutsideRain: {
        title: 'Regen van een ander tijdstip',
        text: 'De regen dekt het tijdstip van deze verwachting niet.',
      },
      membersMissing: {
        title: 'Leden ontbreken',
        text: 'Slechts een deel van het regenensemble is binnen, dus een zware bui kan gemist worden.',
      },
      forecastShort: {
        title: 'Korte verwachting',
        text: 'De regenverwachting stopt vroeg, dus latere overlast ontbreekt.',
      },
      coldStart: {
        title: 'Koude start',
        text: 'Het riool is leeg verondersteld, dus de overlast kan onderschat zijn.',
      },
      startsInRain: {
        title: 'Gestart tijdens regen',
        text: 'Eerder gevallen regen zit niet in het riool, dus de overlast kan onderschat zijn.',
      },
      stateUnreadable: {
        title: 'Toestand onleesbaar',
        text: 'Een bewaarde toestand is overgeslagen, dus het riool kan voller zijn dan aangenomen.',
      },
      stateLacksNodes: {
        title: 'Toestand onvolledig',
        text: 'Sommige putten zijn droog gestart, dus de overlast kan daar onderschat zijn.',
      },
      levelsMissing: {
        title: 'Buitenwaterstanden ontbreken',
        text: 'Sommige uitlaten houden het peil van het model, dus hoogwater kan daar gemist worden.',
      },
      levelsEndEarly: {
        title: 'Buitenwaterstanden onvolledig',
        text: 'Ze dekken niet de hele verwachting, dus de dichtstbijzijnde bekende stand geldt.',
      },
      seriesOutOfDate: {
        title: 'Reeksen verouderd',
        text: 'De waterstanden, instromen of tijdregels van het model dekken deze verwachting niet.',
      },
      levelsUnused: {
        title: 'Buitenwaterstanden niet gebruikt',
        text: 'Deze methode negeert ze, dus overlast door hoogwater wordt niet voorspeld.',
      },
      radarLate: {
        title: 'Radar is te laat',
        text: 'De verwachting gaat uit van een ouder beeld en is minder zeker.',
      },
      motionUnknown: {
        title: 'Beweging onbekend',
        text: 'De radar gaf één beeld, dus de regen kan elke kant op.',
      },
      radarCoarse: {
        title: 'Radar is grof',
        text: 'De sommen verbergen de pieken van buien, dus de overlast kan onderschat zijn.',
      },
      radarEdge: {
        title: 'Rand van de radar',
        text: 'Een deel van de komende regen ligt buiten bereik en is een schatting.',
      },
      radarHole: {
        title: 'Gat in het radarbeeld',
        text: 'Een deel van het laatste beeld ontbreekt en is aangevuld uit oudere beelden.',
      },
      lateRainLost: {
        title: 'Late regen ontbreekt',
        text: 'Te laat gemeten regen telt niet mee, dus het riool kan voller zijn.',
      },
      notConverged: {
        title: 'Berekening convergeerde niet',
        text: 'Waterstanden en volumes zijn onzeker.',
      },
      waterBalanceOff: {
        title: 'Waterbalans klopt niet',
        text: 'De berekening verloor of won water, dus de volumes zijn onzeker.',
      },
    },
    degradedBy: 'Minder betrouwbaar',
    rainMissing: 'Er ontbrak regen',
    rainUnknown: (share) =>
      `${share ?? 'Een deel'} van de regen was onbekend, dus de overlast kan onderschat zijn.`,
    outsideCalibration: 'Buiten de kalibratie',
    heavierThanFitted: (count) =>
      `Bij ${manholes(count)} is deze bui zwaarder dan alle buien waarop het model is afgesteld.`,
    warnings: (count) => `${many(count, 'waarschuwing', 'waarschuwingen')} (Engels)`,
    about: (method, nodeCount, memberCount) =>
      `methode ${method}, ${nodes(nodeCount)}, ${many(memberCount, 'lid', 'leden')}`,

    // The map and its controls
    floodMap: 'Overlastkaart',
    mapKeys:
      'Pijltjes verschuiven, plus en min zoomen, 0 toont alles, Enter kiest de knoop in het midden.',
    zoomIn: 'Inzoomen',
    zoomOut: 'Uitzoomen',
    showAll: 'Alles tonen',
    outfall: 'uitlaat',
    background: 'Achtergrondkaart',
    fetchesTiles: 'Haalt kaarttegels van internet',
    noBackground: 'De achtergrond kon niet worden geladen',
    colourBy: 'Kleur naar',
    views: {
      hazard: 'Kans',
      severity: 'Volume',
      urgency: 'Tijd tot overlast',
    },
    rainForecast: 'Regenverwachting',
    ensembleMean: 'ensemblegemiddelde',
    worstMember: 'zwaarste lid',
    worstMemberEach: 'Zwaarste lid per put',
    member: (id) => `lid ${id}`,
    floodedBy: (time) => `Overlast tot ${time}`,
    floods: 'Overlast (20% of meer)',
    countedFrom: (time) => `gerekend vanaf ${time}`,
    wholeForecast: 'Verwacht, hele periode',
    floodingNow: 'nu water op straat',
    orMore: (amount) => `${amount} of meer`,
    within: (minutes) => `binnen ${f.duration(minutes)}`,
    after: (minutes) => `na ${f.duration(minutes)}`,

    // The rain
    rainTitle: 'Regen op het stelsel, mm/h',
    rainChart: (mmPerH) => `Regen op het stelsel, tot ${f.whole(mmPerH)} mm/h in het natste lid`,
    leadTime: 'Vooruitblik',
    mean: 'gemiddelde',
    median: 'mediaan',
    allMembers: 'alle leden',
    radarAt: (time) => `Radar om ${time}.`,
    enlargeRadar: 'Radar vergroten',
    noData: 'geen gegevens',
    radarKey: (km) => `De ringen liggen ${km} km uit elkaar en een pijl is 15 minuten lang.`,
    noMotion: 'Er is geen beweging te zien.',
    hardlyMoves: 'De regen beweegt nauwelijks.',
    moves: (quarter, kmPerH) => `De regen trekt met ${kmPerH} km/h naar het ${quarter}en.`,

    // Search and hot spots
    back: 'Terug',
    findById: 'Zoek een put op nummer',
    findByPlace: 'Zoek een put op nummer of plaats',
    noSuchId: 'Geen knoop heeft dit nummer.',
    noSuchPlace: 'Geen knoop heeft dit nummer of deze plaats.',
    hotSpots: 'Knelpunten',
    hotSpot: (rank, place) => `Knelpunt ${rank}: ${place}`,
    countNow: (count) => `${f.whole(count)} nu onder water`,
    countLikely: (count) => `${f.whole(count)} waarschijnlijk`,
    countPossible: (count) => `${f.whole(count)} mogelijk`,
    rankedByVolume: 'Gerangschikt naar verwacht volume.',
    likelyMeans:
      'Waarschijnlijk is 50% of meer en mogelijk 20% of meer, voor het ensemblegemiddelde over de hele periode.',
    noHotSpots: 'Geen. Klik op een put om te zien hoe dicht die bij overlast komt.',
    noneKnown: 'Geen bekend, maar deze verwachting kan ze niet uitsluiten.',
    spotSummary: (counts, when) => `${counts}; de eerste ${when}.`,
    spotVolume: (volume) => `In totaal ${volume} over de hele periode.`,
    manhole: 'Put',
    time: 'Tijd',
    shownFor: (scenario) => `Getoond: ${scenario}.`,
    volumesAreMeans: 'Volumes zijn het gemiddelde over de hele periode.',
    worstOf: (shown, count) => `De ergste ${shown} van ${manholes(count)}.`,

    // A manhole
    notes: {
      predicted: '',
      island: 'in een los deel zonder weg naar een uitlaat',
      outfall: 'een uitlaat',
      'no-outfall': 'geen weg naar een uitlaat',
      'no-runoff': 'er watert geen oppervlak door af',
      'no-capacity': 'de capaciteit van de uitgaande leiding is onbekend',
      'no-depth': 'de diepte is onbekend',
      sealed: 'een geknevelde put, die niet kan overlopen',
    },
    noPrediction: (note) => `Geen verwachting: ${note}.`,
    latitudeLongitude: 'Breedte, lengte',
    range: (low, high) => `${low} tot ${high}`,
    members: (range) => `Leden: ${range}`,
    ifItFloods: (time) => `Bij overlast: rond ${time}`,
    courseChart: 'De kans dat er overlast is geweest, in de tijd',
    drainage: 'Afvoer',
    showOnMap: 'Toon op de kaart',
    upstream: 'Bovenstrooms',
    downstream: 'Benedenstrooms',
    runoffArea: (area, count) => `${area} afvoerend oppervlak, ${nodes(count)}`,
    toOutfall: (distance, id) => `${distance} tot uitlaat ${id}`,
    toDeadEnd: (distance, id) => `${distance} tot ${id}, dat geen uitlaat is`,

    // Its water
    waterTitle: 'Water, over de hele periode',
    expectedVolume: 'Verwacht volume',
    membersRange: 'Leden, 10–90%',
    seriousFlood: (volume) => `Ernstige overlast (≥ ${volume})`,
    streetDepth: 'Diepte op straat',
    start: 'Begin, bij overlast',
    floodDuration: 'Duur',
    meanAndMedian: 'Het volume is het gemiddelde van de leden; diepte en tijden zijn hun mediaan.',
    noLevelChart:
      'Alleen de putten die het dichtst bij overlast komen hebben een grafiek van hun waterstand.',
    levelChart: 'De waterstand in de tijd, ten opzichte van de straat',
    levelAxis: 'Waterstand, m boven referentiepeil',
    level: 'waterstand',
    street: 'straat',

    // Why it floods
    why: 'Waarom',
    followsWater:
      'Het model volgt het water door het riool. De kans berust op hoe hoog het hier komt en hoeveel er uitstroomt.',
    streetUnknown: 'Het straatpeil is onbekend en is daarom aangenomen.',
    peakAtStreet: 'De mediane piek bereikt de straat.',
    peakBelow: (height) => `De mediane piek ligt ${height} onder de straat.`,
    peakAbove: (height) => `De mediane piek ligt ${height} boven de straat.`,
    loadUnseen: 'Geen kalibratiebui gaf deze put zo’n hoge belasting.',
    thisStorm: 'Deze bui',
    floodsAt: 'Overlast bij',
    loadIs: (duration) =>
      `De belasting is de regen bovenstrooms, uitgevlakt over ongeveer ${duration}.`,
    fromBurst: 'De gemiddelde piek komt vooral door een korte, hevige bui.',
    fromFilling: 'De gemiddelde piek komt vooral door het vollopen van het riool.',
    noRainThere: 'Daar valt geen regen.',
    weighsRain: 'Het model weegt hoe zwaar de regen bovenstrooms en op het hele stelsel is.',
    fillsPipe: (mmPerH) =>
      `Een gestage ${f.whole(mmPerH)} mm/h vult de leiding die deze put verlaat.`,
    takesUpTo: (duration) => `Regen doet er tot ${duration} over om hier te komen.`,
    isDeep: (metres) => `De put is ${f.fixed(metres, 1)} m diep.`,
  };
}
