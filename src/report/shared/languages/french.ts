import type { Formats } from '../formats.js';
import type { Phrases } from './english.js';

export function french(f: Formats): Phrases {
  const many = (count: number, one: string, more: string): string =>
    `${f.whole(count)} ${count <= 1 ? one : more}`;
  const manholes = (count: number): string => many(count, 'regard', 'regards');
  const nodes = (count: number): string => many(count, 'nœud', 'nœuds');
  return {
    // The top of the page
    nowcastOf: (time) => `prévision du ${time}`,
    age: (minutes) => `émise il y a ${f.duration(minutes)}`,
    status: {
      good: 'État : bon',
      degraded: 'État : dégradé',
    },
    expired: 'Cette prévision a expiré.',
    endedAt: (time) => `Elle a pris fin le ${time} et ne dit rien de la situation actuelle.`,
    outOfDate: 'Cette prévision n’est plus à jour.',
    mayHaveChanged: (minutes) => `Elle date de ${f.duration(minutes)} et la pluie a pu changer.`,
    runFailed: (time) => `Le calcul du ${time} a échoué.`,
    unreachable: 'Le serveur est injoignable.',
    mayBeNewer: 'Il existe peut-être une prévision plus récente.',
    noForecast: 'Il n’y a pas de prévision.',
    noAllClear:
      'Cela ne signifie pas qu’il n’y a pas d’inondation. Cette page s’actualise d’elle-même.',

    // Times and places
    now: 'maintenant',
    inMinutes: (minutes) => `dans ${f.duration(minutes)}`,
    minutesAgo: (minutes) => `il y a ${f.duration(minutes)}`,
    atTime: (time) => `à ${time}`,
    fromTime: (time) => `dès ${time}`,
    byTime: (time) => `jusqu’à ${time}`,
    upTo: (time) => `jusqu’à ${time}`,
    inTheNext: (minutes) => `d’ici ${f.duration(minutes)}`,
    quarters: {
      centre: 'centre',
      north: 'nord',
      'north-east': 'nord-est',
      east: 'est',
      'south-east': 'sud-est',
      south: 'sud',
      'south-west': 'sud-ouest',
      west: 'ouest',
      'north-west': 'nord-ouest',
    },
    inQuarter: (quarter) => `dans le secteur ${quarter}`,
    atPlace: (place) => `à ${place}`,
    near: (id) => `près de ${id}`,
    around: (id) => `autour de ${id}`,

    // The headline
    likely: (count, period) => `Inondation probable à ${manholes(count)} ${period}.`,
    possible: (count, period) => `Inondation possible à ${manholes(count)} ${period}.`,
    unlikely: (period) => `Inondation peu probable ${period}.`,
    dry: (period) => `Aucune inondation n’est prévue ${period}.`,
    notRuledOut: (period) =>
      `La prévision est dégradée : une inondation ne peut être exclue ${period}.`,
    flooding: (count, when) => `Inondation en cours ${when} à ${manholes(count)}.`,
    expectedAtMore: (count, period) => `Prévue à ${f.whole(count)} de plus ${period}.`,
    floodedEarlier: (count) => `Une inondation était probable plus tôt à ${manholes(count)}.`,
    wasLikely: (count) =>
      `La prévision expirée jugeait l’inondation probable à ${manholes(count)}.`,
    wasPossible: (count) =>
      `La prévision expirée jugeait l’inondation possible à ${manholes(count)}.`,
    noCurrentForecast: 'Cette page ne contient pas de prévision actuelle.',
    noneReached: 'Aucun regard n’a atteint une probabilité de 20\u00a0%.',
    noneReaches: 'Aucun regard n’atteint une probabilité de 20\u00a0%.',
    underWorstRain: (count) =>
      `Avec la pire des prévisions de pluie, elle est probable à ${manholes(count)}.`,
    first: (when, where) => `Début ${when}, ${where}.`,
    next: (when, where) => `Ensuite ${when}, ${where}.`,
    mayStart: (when) => `Elle pourrait commencer ${when}.`,
    worst: (where, when) => `Le pire ${where}, ${when}.`,
    possibleAtMore: (count) => `Possible à ${f.whole(count)} de plus.`,
    water: (total, most, where) =>
      `Environ ${total} de débordement sont prévus, surtout (${most}) ${where}.`,

    // Cautions
    cautions: 'Mises en garde',
    notices: {
      uncalibrated: {
        title: 'Modèle non calé',
        text: 'Il n’a pas été ajusté sur des inondations observées : ses probabilités sont approximatives.',
      },
      noMap: { title: 'Pas de carte', text: 'Le modèle n’a pas de coordonnées pour ses nœuds.' },
      t0OutsideRain: {
        title: 'Pluie d’une autre période',
        text: 'La pluie ne couvre pas l’heure de cette prévision.',
      },
      membersMissing: {
        title: 'Membres manquants',
        text: 'Seule une partie de l’ensemble de pluie est arrivée : une forte averse peut être manquée.',
      },
      forecastShort: {
        title: 'Prévision courte',
        text: 'La prévision de pluie s’arrête tôt : les inondations ultérieures n’apparaissent pas.',
      },
      coldStart: {
        title: 'Démarrage à froid',
        text: 'Le réseau est supposé vide : l’inondation peut être sous-estimée.',
      },
      startsInRain: {
        title: 'Démarrage sous la pluie',
        text: 'La pluie déjà tombée n’est pas dans le réseau : l’inondation peut être sous-estimée.',
      },
      stateUnreadable: {
        title: 'État illisible',
        text: 'Un état enregistré a été ignoré : le réseau peut être plus plein que supposé.',
      },
      stateLacksNodes: {
        title: 'État incomplet',
        text: 'Certains regards ont démarré à sec : l’inondation peut y être sous-estimée.',
      },
      levelsMissing: {
        title: 'Niveaux aval manquants',
        text: 'Certains exutoires gardent le niveau du modèle : des hautes eaux peuvent y être manquées.',
      },
      levelsEndEarly: {
        title: 'Niveaux aval incomplets',
        text: 'Ils ne couvrent pas toute la prévision : le niveau connu le plus proche est retenu.',
      },
      seriesOutOfDate: {
        title: 'Séries périmées',
        text: 'Les niveaux, apports ou règles horaires du modèle ne couvrent pas cette prévision.',
      },
      levelsUnused: {
        title: 'Niveaux aval non utilisés',
        text: 'Cette méthode les ignore : l’inondation par hautes eaux n’est pas prévue.',
      },
      radarLate: {
        title: 'Radar en retard',
        text: 'La prévision part d’une image plus ancienne et est moins sûre.',
      },
      motionUnknown: {
        title: 'Déplacement inconnu',
        text: 'Le radar n’a fourni qu’une image : la pluie peut aller dans toute direction.',
      },
      radarCoarse: {
        title: 'Radar grossier',
        text: 'Ses cumuls masquent les pointes des averses : l’inondation peut être sous-estimée.',
      },
      radarEdge: {
        title: 'Limite du radar',
        text: 'Une partie de la pluie à venir est hors de portée et n’est qu’estimée.',
      },
      radarHole: {
        title: 'Lacune dans le radar',
        text: 'Une partie de la dernière image manque et est reprise d’images plus anciennes.',
      },
      lateRainLost: {
        title: 'Pluie tardive manquante',
        text: 'La pluie reçue en retard n’est pas comptée ; le réseau peut être plus chargé.',
      },
      notConverged: {
        title: 'Le calcul n’a pas convergé',
        text: 'Les niveaux et les volumes sont douteux.',
      },
      waterBalanceOff: {
        title: 'Bilan d’eau faussé',
        text: 'Le calcul a perdu ou gagné de l’eau : les volumes sont douteux.',
      },
    },
    degradedBy: 'Prévision dégradée',
    rainMissing: 'Pluie manquante',
    rainUnknown: (share) =>
      `${share ?? 'Une partie'} de la pluie était inconnue : l’inondation peut être sous-estimée.`,
    outsideCalibration: 'Hors du domaine de calage',
    heavierThanFitted: (count) =>
      `À ${manholes(count)}, cet orage dépasse tous ceux qui ont servi au calage.`,
    warnings: (count) => `${many(count, 'avertissement', 'avertissements')} (en anglais)`,
    about: (method, nodeCount, memberCount) =>
      `méthode ${method}, ${nodes(nodeCount)}, ${many(memberCount, 'membre', 'membres')}`,

    // The map and its controls
    floodMap: 'Carte des inondations',
    mapKeys:
      'Les flèches déplacent, plus et moins zooment, 0 montre tout, Entrée choisit le nœud au centre.',
    zoomIn: 'Zoom avant',
    zoomOut: 'Zoom arrière',
    showAll: 'Tout afficher',
    outfall: 'exutoire',
    background: 'Fond de carte',
    fetchesTiles: 'Charge des tuiles depuis internet',
    noBackground: 'Le fond de carte n’a pas pu être chargé',
    colourBy: 'Colorer par',
    views: {
      hazard: 'Probabilité',
      severity: 'Volume',
      urgency: 'Délai',
    },
    rainForecast: 'Prévision de pluie',
    ensembleMean: 'moyenne de l’ensemble',
    worstMember: 'pire membre',
    worstMemberEach: 'Pire membre à chaque regard',
    member: (id) => `membre ${id}`,
    floodedBy: (time) => `Inondé jusqu’à ${time}`,
    floods: 'Inondation (20\u00a0% ou plus)',
    countedFrom: (time) => `à compter de ${time}`,
    wholeForecast: 'Prévu, toute la période',
    floodingNow: 'inondation en cours',
    orMore: (amount) => `${amount} ou plus`,
    within: (minutes) => `en moins de ${f.duration(minutes)}`,
    after: (minutes) => `après ${f.duration(minutes)}`,

    // The rain
    rainTitle: 'Pluie sur le réseau, mm/h',
    rainChart: (mmPerH) =>
      `Pluie sur le réseau, jusqu’à ${f.whole(mmPerH)} mm/h pour le membre le plus pluvieux`,
    leadTime: 'Échéance',
    mean: 'moyenne',
    median: 'médiane',
    allMembers: 'tous les membres',
    radarAt: (time) => `Radar à ${time}.`,
    enlargeRadar: 'Agrandir le radar',
    noData: 'pas de données',
    radarKey: (km) => `Les cercles sont espacés de ${km} km et une flèche vaut 15 minutes.`,
    noMotion: 'Aucun déplacement n’est visible.',
    hardlyMoves: 'La pluie se déplace à peine.',
    moves: (quarter, kmPerH) => `La pluie se déplace en direction ${quarter} à ${kmPerH} km/h.`,

    // Search and hot spots
    back: 'Retour',
    findById: 'Chercher un regard par identifiant',
    findByPlace: 'Chercher un regard ou un lieu',
    noSuchId: 'Aucun nœud n’a cet identifiant.',
    noSuchPlace: 'Aucun nœud ne correspond.',
    hotSpots: 'Points critiques',
    hotSpot: (rank, place) => `Point critique ${rank} : ${place}`,
    countNow: (count) => `${f.whole(count)} en cours`,
    countLikely: (count) => many(count, 'probable', 'probables'),
    countPossible: (count) => many(count, 'possible', 'possibles'),
    rankedByVolume: 'Classés par volume débordé prévu.',
    likelyMeans:
      'Probable signifie 50\u00a0% ou plus, et possible 20\u00a0% ou plus, pour la moyenne de l’ensemble sur toute la période.',
    noHotSpots: 'Aucun. Cliquez sur un regard pour voir s’il est près de déborder.',
    noneKnown: 'Aucun n’est connu, mais cette prévision ne peut les exclure.',
    spotSummary: (counts, when) => `${counts} ; le premier ${when}.`,
    spotVolume: (volume) => `Au total, ${volume} sur toute la période.`,
    manhole: 'Regard',
    time: 'Heure',
    shownFor: (scenario) => `Affiché : ${scenario}.`,
    volumesAreMeans: 'Les volumes sont la moyenne sur toute la période.',
    worstOf: (shown, count) => `Les ${shown} pires sur ${manholes(count)}.`,

    // A manhole
    notes: {
      predicted: '',
      island: 'dans un îlot sans chemin vers un exutoire',
      outfall: 'un exutoire',
      'no-outfall': 'aucun chemin vers un exutoire',
      'no-runoff': 'aucune surface ne s’y déverse',
      'no-capacity': 'la capacité de sa conduite aval est inconnue',
      'no-depth': 'sa profondeur est inconnue',
      sealed: 'un regard étanche, qui ne peut déborder',
    },
    noPrediction: (note) => `Pas de prévision : ${note}.`,
    latitudeLongitude: 'Latitude, longitude',
    range: (low, high) => `${low} à ${high}`,
    members: (range) => `Membres : ${range}`,
    ifItFloods: (time) => `En cas d’inondation, vers ${time}`,
    courseChart: 'La probabilité d’avoir débordé, au fil du temps',
    drainage: 'Écoulement',
    showOnMap: 'Afficher sur la carte',
    upstream: 'Amont',
    downstream: 'Aval',
    runoffArea: (area, count) => `${area} de surface raccordée, ${nodes(count)}`,
    toOutfall: (distance, id) => `${distance} jusqu’à l’exutoire ${id}`,
    toDeadEnd: (distance, id) => `${distance} jusqu’à ${id}, qui n’est pas un exutoire`,

    // Its water
    waterTitle: 'Eau, sur toute la période',
    expectedVolume: 'Volume prévu',
    membersRange: 'Membres, 10–90\u00a0%',
    seriousFlood: (volume) => `Inondation grave (≥ ${volume})`,
    streetDepth: 'Hauteur sur la chaussée',
    start: 'Début, en cas d’inondation',
    floodDuration: 'Durée',
    meanAndMedian: 'Le volume est la moyenne des membres ; la hauteur et les heures, leur médiane.',
    noLevelChart: 'Seuls les regards les plus près de déborder ont un graphique de niveau.',
    levelChart: 'Le niveau d’eau au fil du temps, par rapport à la chaussée',
    levelAxis: 'Niveau d’eau, cote en m',
    level: 'niveau',
    street: 'chaussée',

    // Why it floods
    why: 'Pourquoi',
    followsWater:
      'Le modèle suit l’eau dans le réseau. La probabilité dépend de la hauteur qu’elle atteint ici et du volume qui déborde.',
    streetUnknown: 'Le niveau de la chaussée est inconnu, il est donc supposé.',
    peakAtStreet: 'Le pic médian atteint la chaussée.',
    peakBelow: (height) => `Le pic médian est à ${height} sous la chaussée.`,
    peakAbove: (height) => `Le pic médian est à ${height} au-dessus de la chaussée.`,
    loadUnseen: 'Aucun orage de calage n’a autant chargé ce regard.',
    thisStorm: 'Cet orage',
    floodsAt: 'Déborde à',
    loadIs: (duration) => `Sa charge est la pluie en amont, lissée sur environ ${duration}.`,
    fromBurst: 'Le pic moyen vient surtout d’une brève averse.',
    fromFilling: 'Le pic moyen vient surtout du remplissage du réseau.',
    noRainThere: 'Il n’y pleut pas.',
    weighsRain: 'Le modèle pèse l’intensité de la pluie en amont et sur tout le réseau.',
    fillsPipe: (mmPerH) =>
      `Une pluie constante de ${f.whole(mmPerH)} mm/h remplit la conduite aval.`,
    takesUpTo: (duration) => `La pluie met jusqu’à ${duration} pour arriver ici.`,
    isDeep: (metres) => `Le regard a ${f.fixed(metres, 1)} m de profondeur.`,
  };
}
