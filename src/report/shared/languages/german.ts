import type { Formats } from '../formats.js';
import type { Phrases } from './english.js';

export function german(f: Formats): Phrases {
  const many = (count: number, one: string, more: string): string =>
    `${f.whole(count)} ${count === 1 ? one : more}`;
  // Always in the dative.
  const manholes = (count: number): string => many(count, 'Schacht', 'Schächten');
  const nodes = (count: number): string => many(count, 'Knoten', 'Knoten');
  return {
    // The top of the page
    nowcastOf: (time) => `Vorhersage vom ${time}`,
    age: (minutes) => `${f.duration(minutes)} alt`,
    status: {
      good: 'Status: gut',
      degraded: 'Status: eingeschränkt',
    },
    expired: 'Diese Vorhersage ist abgelaufen.',
    endedAt: (time) => `Sie endete am ${time} und sagt nichts über die jetzige Lage.`,
    outOfDate: 'Diese Vorhersage ist veraltet.',
    mayHaveChanged: (minutes) =>
      `Sie ist ${f.duration(minutes)} alt, und der Regen kann sich geändert haben.`,
    runFailed: (time) => `Die Berechnung vom ${time} ist fehlgeschlagen.`,
    unreachable: 'Der Server ist nicht erreichbar.',
    mayBeNewer: 'Möglicherweise gibt es eine neuere Vorhersage.',
    noForecast: 'Es gibt keine Vorhersage.',
    noAllClear:
      'Das bedeutet nicht, dass es keine Überflutung gibt. Diese Seite aktualisiert sich selbst.',

    // Times and places
    now: 'jetzt',
    inMinutes: (minutes) => `in ${f.duration(minutes)}`,
    minutesAgo: (minutes) => `vor ${f.duration(minutes)}`,
    atTime: (time) => `um ${time}`,
    fromTime: (time) => `ab ${time}`,
    byTime: (time) => `bis ${time}`,
    upTo: (time) => `bis ${time}`,
    inTheNext: (minutes) => `in den nächsten ${f.duration(minutes)}`,
    quarters: {
      centre: 'Mitte',
      north: 'Nord',
      'north-east': 'Nordost',
      east: 'Ost',
      'south-east': 'Südost',
      south: 'Süd',
      'south-west': 'Südwest',
      west: 'West',
      'north-west': 'Nordwest',
    },
    inQuarter: (quarter) => (quarter === 'Mitte' ? 'in der Mitte' : `im ${quarter}en`),
    atPlace: (place) => `bei ${place}`,
    near: (id) => `bei ${id}`,
    around: (id) => `rund um ${id}`,

    // The headline
    likely: (count, period) => `Überflutung ist an ${manholes(count)} ${period} wahrscheinlich.`,
    possible: (count, period) => `Überflutung ist an ${manholes(count)} ${period} möglich.`,
    unlikely: (period) => `Überflutung ist ${period} unwahrscheinlich.`,
    dry: (period) => `Es wird ${period} keine Überflutung erwartet.`,
    notRuledOut: (period) =>
      `Die Vorhersage ist eingeschränkt: Überflutung ist ${period} nicht auszuschließen.`,
    flooding: (count, when) => `Überflutung ${when} an ${manholes(count)}.`,
    expectedAtMore: (count, period) =>
      `An ${count === 1 ? 'einem' : f.whole(count)} weiteren ${period} erwartet.`,
    floodedEarlier: (count) => `Zuvor war Überflutung an ${manholes(count)} wahrscheinlich.`,
    wasLikely: (count) =>
      `Laut der abgelaufenen Vorhersage war Überflutung an ${manholes(count)} wahrscheinlich.`,
    wasPossible: (count) =>
      `Laut der abgelaufenen Vorhersage war Überflutung an ${manholes(count)} möglich.`,
    noCurrentForecast: 'Diese Seite enthält keine aktuelle Vorhersage.',
    noneReached: 'Kein Schacht erreichte eine Wahrscheinlichkeit von 20\u00a0%.',
    noneReaches: 'Kein Schacht erreicht eine Wahrscheinlichkeit von 20\u00a0%.',
    underWorstRain: (count) =>
      `Bei der ungünstigsten Regenvorhersage ist sie an ${manholes(count)} wahrscheinlich.`,
    first: (when, where) => `Zuerst ${when}, ${where}.`,
    next: (when, where) => `Als Nächstes ${when}, ${where}.`,
    mayStart: (when) => `Sie kann schon ${when} beginnen.`,
    worst: (where, when) => `Am stärksten ${where}, ${when}.`,
    possibleAtMore: (count) => `An ${count === 1 ? 'einem' : f.whole(count)} weiteren möglich.`,
    water: (total, most, where) =>
      `Etwa ${total} Überstau werden erwartet, am meisten (${most}) ${where}.`,

    // Cautions
    cautions: 'Hinweise',
    notices: {
      uncalibrated: {
        title: 'Unkalibriertes Modell',
        text: 'Es wurde nicht an beobachtete Überflutungen angepasst, daher sind die Wahrscheinlichkeiten grob.',
      },
      noMap: { title: 'Keine Karte', text: 'Das Modell hat keine Koordinaten für seine Knoten.' },
      t0OutsideRain: {
        title: 'Regen einer anderen Zeit',
        text: 'Der Regen deckt den Zeitpunkt dieser Vorhersage nicht ab.',
      },
      membersMissing: {
        title: 'Mitglieder fehlen',
        text: 'Nur ein Teil des Regenensembles liegt vor, daher kann ein starker Schauer fehlen.',
      },
      forecastShort: {
        title: 'Kurze Vorhersage',
        text: 'Die Regenvorhersage endet früh, daher fehlen spätere Überflutungen.',
      },
      coldStart: {
        title: 'Kaltstart',
        text: 'Der Kanal wurde als leer angenommen, daher kann die Überflutung unterschätzt sein.',
      },
      startsInRain: {
        title: 'Start im Regen',
        text: 'Der zuvor gefallene Regen fehlt im Kanal, daher kann die Überflutung unterschätzt sein.',
      },
      stateUnreadable: {
        title: 'Zustand unlesbar',
        text: 'Ein gespeicherter Zustand wurde übergangen, daher kann der Kanal voller sein als angenommen.',
      },
      stateLacksNodes: {
        title: 'Zustand unvollständig',
        text: 'Einige Schächte starteten trocken, daher kann die Überflutung dort unterschätzt sein.',
      },
      levelsMissing: {
        title: 'Vorfluterstände fehlen',
        text: 'Einige Auslässe behalten den Stand des Modells, daher kann Hochwasser dort fehlen.',
      },
      levelsEndEarly: {
        title: 'Vorfluterstände unvollständig',
        text: 'Sie decken nicht die ganze Vorhersage ab, daher gilt der nächste bekannte Stand.',
      },
      seriesOutOfDate: {
        title: 'Zeitreihen veraltet',
        text: 'Die Wasserstände, Zuflüsse oder Zeitregeln des Modells decken diese Vorhersage nicht ab.',
      },
      levelsUnused: {
        title: 'Vorfluterstände nicht verwendet',
        text: 'Diese Methode ignoriert sie, daher wird Überflutung durch Hochwasser nicht vorhergesagt.',
      },
      radarLate: {
        title: 'Radar ist verspätet',
        text: 'Die Vorhersage geht von einem älteren Bild aus und ist unsicherer.',
      },
      motionUnknown: {
        title: 'Zugrichtung unbekannt',
        text: 'Das Radar lieferte nur ein Bild, daher kann der Regen in jede Richtung ziehen.',
      },
      radarCoarse: {
        title: 'Radar ist grob',
        text: 'Seine Summen verbergen die Spitzen der Schauer, daher kann die Überflutung unterschätzt sein.',
      },
      radarEdge: {
        title: 'Rand des Radars',
        text: 'Ein Teil des kommenden Regens liegt außer Reichweite und ist geschätzt.',
      },
      radarHole: {
        title: 'Lücke im Radarbild',
        text: 'Ein Teil des letzten Bildes fehlt und ist aus älteren ergänzt.',
      },
      lateRainLost: {
        title: 'Verspäteter Regen fehlt',
        text: 'Verspätet gemeldeter Regen ist nicht mitgerechnet; der Kanal kann voller sein.',
      },
      notConverged: {
        title: 'Berechnung konvergierte nicht',
        text: 'Wasserstände und Volumen sind zweifelhaft.',
      },
      waterBalanceOff: {
        title: 'Wasserbilanz stimmt nicht',
        text: 'Die Berechnung verlor oder gewann Wasser, daher sind die Volumen zweifelhaft.',
      },
    },
    degradedBy: 'Eingeschränkt',
    rainMissing: 'Regendaten fehlten',
    rainUnknown: (share) =>
      `${share ?? 'Ein Teil'} des Regens war unbekannt, daher kann die Überflutung unterschätzt sein.`,
    outsideCalibration: 'Außerhalb der Kalibrierung',
    heavierThanFitted: (count) =>
      `An ${manholes(count)} ist dieser Regen stärker als alle, an die das Modell angepasst wurde.`,
    warnings: (count) => `${many(count, 'Warnung', 'Warnungen')} (Englisch)`,
    about: (method, nodeCount, memberCount) =>
      `Methode ${method}, ${nodes(nodeCount)}, ${many(memberCount, 'Mitglied', 'Mitglieder')}`,

    // The map and its controls
    floodMap: 'Überflutungskarte',
    mapKeys:
      'Pfeiltasten verschieben, Plus und Minus zoomen, 0 zeigt alles, Enter wählt den Knoten in der Mitte.',
    zoomIn: 'Vergrößern',
    zoomOut: 'Verkleinern',
    showAll: 'Alles zeigen',
    outfall: 'Auslass',
    background: 'Hintergrundkarte',
    fetchesTiles: 'Lädt Kartenkacheln aus dem Internet',
    noBackground: 'Der Hintergrund konnte nicht geladen werden',
    colourBy: 'Färben nach',
    views: {
      hazard: 'Wahrscheinlichkeit',
      severity: 'Volumen',
      urgency: 'Vorlaufzeit',
    },
    rainForecast: 'Regenvorhersage',
    ensembleMean: 'Ensemblemittel',
    worstMember: 'ungünstigstes Mitglied',
    worstMemberEach: 'Ungünstigstes Mitglied je Schacht',
    member: (id) => `Mitglied ${id}`,
    floodedBy: (time) => `Überflutet bis ${time}`,
    floods: 'Überflutung (ab 20\u00a0%)',
    countedFrom: (time) => `gerechnet ab ${time}`,
    wholeForecast: 'Erwartet, ganzer Zeitraum',
    floodingNow: 'jetzt überflutet',
    orMore: (amount) => `${amount} oder mehr`,
    within: (minutes) => `binnen ${f.duration(minutes)}`,
    after: (minutes) => `nach ${f.duration(minutes)}`,

    // The rain
    rainTitle: 'Regen über dem Netz, mm/h',
    rainChart: (mmPerH) => `Regen über dem Netz, bis ${f.whole(mmPerH)} mm/h im nassesten Mitglied`,
    leadTime: 'Vorhersagezeit',
    mean: 'Mittel',
    median: 'Median',
    allMembers: 'alle Mitglieder',
    radarAt: (time) => `Radar um ${time}.`,
    enlargeRadar: 'Radar vergrößern',
    noData: 'keine Daten',
    radarKey: (km) => `Die Ringe liegen ${km} km auseinander, und ein Pfeil entspricht 15 Minuten.`,
    noMotion: 'Es ist keine Bewegung zu erkennen.',
    hardlyMoves: 'Der Regen bewegt sich kaum.',
    moves: (quarter, kmPerH) => `Der Regen zieht mit ${kmPerH} km/h nach ${quarter}en.`,

    // Search and hot spots
    back: 'Zurück',
    findById: 'Schacht nach Nummer suchen',
    findByPlace: 'Schacht nach Nummer oder Ort suchen',
    noSuchId: 'Kein Knoten hat diese Nummer.',
    noSuchPlace: 'Kein Knoten hat diese Nummer oder diesen Ort.',
    hotSpots: 'Brennpunkte',
    hotSpot: (rank, place) => `Brennpunkt ${rank}: ${place}`,
    countNow: (count) => `${f.whole(count)} jetzt überflutet`,
    countLikely: (count) => `${f.whole(count)} wahrscheinlich`,
    countPossible: (count) => `${f.whole(count)} möglich`,
    rankedByVolume: 'Nach erwartetem Überstauvolumen geordnet.',
    likelyMeans:
      'Wahrscheinlich heißt ab 50\u00a0%, möglich ab 20\u00a0%, für das Ensemblemittel über den ganzen Zeitraum.',
    noHotSpots:
      'Keine. Klicken Sie auf einen Schacht, um zu sehen, wie nah er der Überflutung kommt.',
    noneKnown: 'Keine bekannt, aber diese Vorhersage kann sie nicht ausschließen.',
    spotSummary: (counts, when) => `${counts}; der erste ${when}.`,
    spotVolume: (volume) => `Insgesamt ${volume} im ganzen Zeitraum.`,
    manhole: 'Schacht',
    time: 'Zeit',
    shownFor: (scenario) => `Gezeigt: ${scenario}.`,
    volumesAreMeans: 'Volumen sind das Mittel über den ganzen Zeitraum.',
    worstOf: (shown, count) => `Die ${shown} stärksten von ${manholes(count)}.`,

    // A manhole
    notes: {
      predicted: '',
      island: 'in einem Teilnetz ohne Weg zu einem Auslass',
      outfall: 'ein Auslass',
      'no-outfall': 'kein Weg zu einem Auslass',
      'no-runoff': 'keine Fläche entwässert hierdurch',
      'no-capacity': 'die Kapazität der abgehenden Haltung ist unbekannt',
      'no-depth': 'seine Tiefe ist unbekannt',
      sealed: 'ein druckdichter Schacht, der nicht überlaufen kann',
    },
    noPrediction: (note) => `Keine Vorhersage: ${note}.`,
    latitudeLongitude: 'Breite, Länge',
    range: (low, high) => `${low} bis ${high}`,
    members: (range) => `Mitglieder: ${range}`,
    ifItFloods: (time) => `Falls überflutet, gegen ${time}`,
    courseChart: 'Die Wahrscheinlichkeit einer Überflutung im Zeitverlauf',
    drainage: 'Entwässerung',
    showOnMap: 'Auf der Karte zeigen',
    upstream: 'Oberhalb',
    downstream: 'Unterhalb',
    runoffArea: (area, count) => `${area} angeschlossene Fläche, ${nodes(count)}`,
    toOutfall: (distance, id) => `${distance} bis Auslass ${id}`,
    toDeadEnd: (distance, id) => `${distance} bis ${id}, das kein Auslass ist`,

    // Its water
    waterTitle: 'Wasser, im ganzen Zeitraum',
    expectedVolume: 'Erwartetes Volumen',
    membersRange: 'Mitglieder, 10–90\u00a0%',
    seriousFlood: (volume) => `Schwere Überflutung (≥ ${volume})`,
    streetDepth: 'Tiefe auf der Straße',
    start: 'Beginn, falls überflutet',
    floodDuration: 'Dauer',
    meanAndMedian: 'Das Volumen ist das Mittel der Mitglieder, Tiefe und Zeiten sind ihr Median.',
    noLevelChart: 'Nur die Schächte, die der Überflutung am nächsten kommen, haben eine Ganglinie.',
    levelChart: 'Der Wasserstand im Zeitverlauf, gegenüber der Straße',
    levelAxis: 'Wasserstand, m über Bezugshöhe',
    level: 'Wasserstand',
    street: 'Straße',

    // Why it floods
    why: 'Warum',
    followsWater:
      'Das Modell verfolgt das Wasser durch den Kanal. Die Wahrscheinlichkeit beruht darauf, wie hoch es hier steigt und wie viel austritt.',
    streetUnknown: 'Die Straßenhöhe ist unbekannt und wird daher angenommen.',
    peakAtStreet: 'Der mediane Scheitel erreicht die Straße.',
    peakBelow: (height) => `Der mediane Scheitel liegt ${height} unter der Straße.`,
    peakAbove: (height) => `Der mediane Scheitel liegt ${height} über der Straße.`,
    loadUnseen: 'Kein Kalibrierregen belastete diesen Schacht so stark.',
    thisStorm: 'Dieser Regen',
    floodsAt: 'Überflutet ab',
    loadIs: (duration) =>
      `Seine Belastung ist der Regen oberhalb, geglättet über etwa ${duration}.`,
    fromBurst: 'Die mittlere Spitze stammt vor allem von einem kurzen Starkregen.',
    fromFilling: 'Die mittlere Spitze stammt vor allem vom Volllaufen des Kanals.',
    noRainThere: 'Dort fällt kein Regen.',
    weighsRain: 'Das Modell gewichtet, wie stark der Regen oberhalb und im ganzen Netz ist.',
    fillsPipe: (mmPerH) => `Stetige ${f.whole(mmPerH)} mm/h füllen die abgehende Haltung.`,
    takesUpTo: (duration) => `Regen braucht bis zu ${duration} hierher.`,
    isDeep: (metres) => `Der Schacht ist ${f.fixed(metres, 1)} m tief.`,
  };
}
