// What a heading or a title says of rain, in English, Dutch, French and German.
import { numberIn } from '../../../formats/tables/cell-numbers.js';
import { parseRainUnit } from '../units.js';

/** The parts of a weather station's headings, such as `dailyrainin` and `rainratemm`. */
const GLUED_SPAN = 'hourly|daily|weekly|monthly|yearly|event|total';
const GLUED_RAIN = 'rain(?:fall)?|precip(?:itation)?|prcp|neerslag|regen|pluie|niederschlag';
const GLUED_KIND = 'rate|intensity|total|accum|depth';
const GLUED = `(?<![a-z])(?:${GLUED_SPAN})?(?:${GLUED_RAIN})(?:${GLUED_KIND})?`;
const JOINTS = new RegExp(`(${GLUED_SPAN})(?=${GLUED_RAIN})|(${GLUED_RAIN})(?=${GLUED_KIND})`, 'g');

/** Without accents or case, and with `AirTC_Avg` as `air tc avg`. */
export function plainWords(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(JOINTS, '$& ')
    .replace(/[^a-z\d#\u00df-\u1fff\u3040-\uffff]+/g, ' ')
    .trim();
}

/** Tests whether a text has one of some words, which are patterns between spaces. `_` is a space within one. */
function anyOf(patterns: string, before = '(?<![a-z])', after = '(?![a-z])'): Test {
  const pattern = new RegExp(`${before}(?:${choicesOf(patterns)})${after}`);
  return (text) => text !== '' && pattern.test(plainWords(text));
}

function choicesOf(patterns: string): string {
  return patterns.trim().split(/\s+/).join('|').replaceAll('_', ' ');
}

type Test = (text: string) => boolean;

const RAIN = String.raw`rain(fall)? preci?p\w* prcp neerslag\w* regen(val|som|menge|hohe)?
  niederschlag\w* pluies? pluviometrie rr\d? rws?_\d\d rs_\d\d`;
const RUNNING = String.raw`a?c?[ck]umul(at(ive|ed|ief|ieve|if|iv\w*)|ees?|es|iert\w*) gecumuleerde?
  geaccumuleerde? akkumuliert\w* cum accum running_(total|sum|rain\w*) opgetelde? gesommeerde? oplopende?
  (auf)?summiert\w* \w*summenlinie counter teller(stand)? zahler(stand)? compteur
  (since|sinds|depuis|seit)_(the_|le_)?(start|begin\w*|debut|midnight|middernacht|minuit|mitternacht|reset)`;
const SUM = String.raw`tot totals? totaal totale sum (neerslag|regen|dag)?som \w*summe gesamt\w*
  cumuls? accumulations? daily today`;
const DAY = String.raw`daily today since_\d+(_\d\d)?_?([ap]m)?`;
const WEEK = 'weekly this_week';
const MONTH = 'monthly this_month';
const YEAR = 'yearly annual this_year';
const WINDOW = String.raw`hourly (last|past)_(\d+_?)?(h|hrs?|hours?) 24_?(h|hrs?|hours?)`;
const DEPTH = String.raw`depths? amounts? \w*hoeveelheid (neerslag|regen)hoogte hauteurs? lame
  (niederschlags|regen)(hohe|menge)`;
const RATE = String.raw`rate \w*intensit\w*`;

export const namesRain = anyOf(RAIN);
export const namesRunningTotal = anyOf(RUNNING);
/** Of one step, or of all so far. */
export const namesSum = anyOf(SUM);
export const namesDepth = anyOf(DEPTH);
export const namesRate = anyOf(RATE);
export const namesGauge = anyOf(String.raw`gau?ge pluvio\w* regenme(ter|sser) rg`);
export const namesCount = anyOf(
  'tips counts? pulses pulsen impulse kantelingen basculements kippungen',
);
export const namesTips = anyOf(String.raw`tips? tipping kantel\w* bascul\w* augets? kipp\w* wippe`);
export const namesEvent = anyOf('events?');
export const namesPeriod = anyOf(
  String.raw`\d+_?(min|mn)\w* hourly (per|par|pro|je|each)_(time_?)?(step|interval\w*|\w*stap|pas|\w*schritt)`,
);

const RESET_DAYS: [Test, number][] = [
  [anyOf(DAY), 1],
  [anyOf(WEEK), 7],
  [anyOf(MONTH), 28],
  [anyOf(YEAR), 365],
];

/** The least number of days after which a total such as `Weekly rain` starts again. */
export function resetDaysIn(text: string): number | undefined {
  return RESET_DAYS.find(([names]) => names(text))?.[1];
}

const namesWindow = anyOf(WINDOW);

/** The hours that a moving sum looks back. Weather Underground defines `rainin` as that of the past hour. */
export function windowHoursIn(text: string): number | undefined {
  if (/^rainin\b/.test(text)) return 1;
  return namesWindow(text) ? Number(/(\d+) ?h/.exec(plainWords(text))?.[1] ?? 1) : undefined;
}

const QUANTITY = `${RAIN} ${RUNNING} ${SUM} ${DEPTH} ${RATE} ${DAY} ${WEEK} ${MONTH} ${YEAR} ${WINDOW}
  value waarde valeur wert messwert tips events?`;
const QUANTITY_WORDS = new RegExp(`\\b(?:${choicesOf(QUANTITY)})\\b`, 'g');

/** The whole heading tells a quantity, and no place. */
export const isOnlyQuantity = anyOf(QUANTITY, '^(?:', '(?: |$))+$');

/** What a heading says besides its quantity: `roof` of `Roof daily rain`. */
export function placeIn(heading: string): string {
  return plainWords(heading).replace(QUANTITY_WORDS, '').trim();
}

export const namesTime = anyOf(String.raw`date(time)? time(stamp)? datum(tijd)? tijd(stip|stempel)?
  zeit(punkt|stempel)? uhrzeit heure horodat\w* uur hour day dag jour tag utc gmt yyyymmdd`);

/** The last word decides, so that `Battery Park` is a place. */
export const namesOtherThanRain = anyOf(
  String.raw`# record recno index remarks? comments? notes? opmerking(en)? toelichting remarques?
  commentaires? bemerkung(en)? kommentar flags? vlag status quality kwaliteit qualite qualitat qc qn
  eor batt(ery|erij|erie)? accu volt(age|s)? \w*spann[iu]ng tension p?temp(erat\w+)? air_tc humidity
  \w*vochtigheid humidite \w*feuchte pressure luchtdruk pression luftdruck wind(_?(speed|dir\w*))?
  level waterstand niveau pegel flow debiet evap\w* verdamping verdunstung snow(_depth)? duration duur
  duree dauer rssi lat(itude)? lon(gitude)? altitude elevation easting northing member`,
  '(?<![a-z])',
  '(?: (?:avg|min|max|code|v|c|no))*$',
);

export const isStationHeading = anyOf(
  String.raw`stations? stn site location locatie lieu poste standort meetpunt meetstation messstelle
  id name naam nom rg sensor num numer code`,
  '^(?:(?:gau?ge|rain gau?ge) )?(?:',
  '(?: ?(?:id|name|naam|code|no|nr|number|nummer))?(?: |$))+$',
);
export const isUnitHeading = anyOf(
  'units? uom eenheid unites? einheit',
  '^(?:(?:value|rain|rainfall|measure|measurement|parameter) ?)?',
  '(?: ?(?:name|code|symbol|of measure(?:ment)?))?$',
);
/** Of a column that says what each row measures, perhaps with the unit. */
export const isMeasureHeading = anyOf(
  'measure(ment)? parameter variable quantity series grootheid',
  '^',
  '(?: (?:id|name))?$',
);
export const isZoneHeading = anyOf(
  'time_?zone tz tz_cd tijdzone zeitzone fuseau_horaire',
  '^',
  '$',
);

const END = 'ends? ending eind\\w* fin ende';
const START = 'starts? starting begin\\w* debut anfang';
const STEP =
  '((the|het|de|van|des|of|du|la|l|each)_)*(time_?)?(step|interval|period|\\w*stap|pas|\\w*schritt|hour)';

const headsEnd = anyOf(`${END} to tot bis until mess_datum`);
const headsStart = anyOf(`${START} from van von`);
const saysEnd = anyOf(
  `(${END.replaceAll(' ', '|')})_${STEP} (interval|period|hour)_ending intervallende`,
  undefined,
  '',
);
const saysStart = anyOf(`(${START.replaceAll(' ', '|')})_${STEP}`, undefined, '');

/** Which side of its step a stamp is on, by the heading of the time or else by a title. */
export function sideNamed(timeHeading: string, title: string): 'start' | 'end' | undefined {
  if (headsEnd(timeHeading)) return 'end';
  if (headsStart(timeHeading)) return 'start';
  return saysEnd(title) ? 'end' : saysStart(title) ? 'start' : undefined;
}

const PER = String.raw`(?:[)\]]?[\s_]*(?:/|(?:per|par|pro|je)[\s_])[\s_]*(?:\d+[\s_-]*)?\p{L}+|[\s.·](?:h|hr|s|min)\^?-1|[\s_]?p?hr?|per(?:hour|hr)|_\d+_?min)`;
const UNIT = new RegExp(
  String.raw`(?:(?<![\p{L}\d])|(?<=rain|rainfall|precip|neerslag|regen|pluie)(?=mm)|(?<=${GLUED})(?=mm|cm|in))((?:0[.,]0*1|1/10+)\s*)?(mm|millim[eè]t(?:er|re)s?|cm|inch(?:es)?|in(?=/|\s*[)\]])|(?<=_|, )in(?=_|$|p?hr?$)|(?<=${GLUED})in|(?:l|kg)\s?/\s?m\^?[2²]|kg m-2|l\W{1,2}s\W{1,3}ha)(${PER})?(?![\p{L}\d])`,
  'giu',
);
const DATE_FORMAT = /(yy|dd|jj|tt|hh|uu|aa)[-/.: ]?mm|mm[-/.:]?(dd|yy|ss|jj)/gi;
const TENTHS = /(tenths? of(?: an?)?|tienden?(?: van een)?|dixi[èe]mes? de|zehntel)[\s-]*/gi;
const TIP_DEPTH =
  /(\d[\d.,]*)\s*(mm|in(?:ch)?)\s*(?:\/|per|par|pro|je)\s*(?:tip|puls|impuls|kantel|bascul|kipp)\w*/i;

export function tipMmIn(text: string): number | undefined {
  const [, depth, unit] = TIP_DEPTH.exec(text) ?? [];
  return depth ? numberIn(depth) * parseRainUnit(unit)!.mm : undefined;
}

interface NamedUnit {
  written: string;
  /** `parseRainUnit` may not know it, as with `mm/week`. */
  unit: string;
  /** The text in front of it. */
  before: string;
}

export function unitsIn(text: string): NamedUnit[] {
  const plain = text.replace(DATE_FORMAT, '').replace(TIP_DEPTH, '').replace(TENTHS, '(0.1 ');
  return Array.from(plain.matchAll(UNIT), (found) => {
    const [written, share = '', depth, per = ''] = found;
    const unit = share + depth + per.replace(/^_(?=\d)/, '/');
    return { written, unit, before: plain.slice(0, found.index) };
  });
}

/** The units that titles give to the rows. Not those of one figure: `a storm of 54 mm`, `Total (mm): 54`. */
export function unitsInTitles(titles: string[]): string[] {
  const isOfFigure = ({ unit, before }: NamedUnit): boolean =>
    /^\d/.test(unit)
      ? !/([([]|\b(in|en|units?|eenheid|einheit|unité))[\s:,]*$/i.test(before)
      : /(^|[\s:,=<>~])(?!(19|20)\d\d )\d[\d.,]* $/.test(before);
  return titles
    .filter((title) => !/[)\]][\s:=,]+\d[\d.,]*$/.test(title))
    .flatMap(unitsIn)
    .flatMap((named) => (isOfFigure(named) ? [] : named.unit));
}

const OTHER_UNIT =
  /^(m?v|volts?|°\s?[cf]?|deg.*|%|[hk]pa|mbar|mmhg|db[mz]?|w\/m.*|k?m\/[sh]|m|m[3³]\/[sh]|l\/s|met(er|re)s(\/second)?|ft|rn)$/i;

/** A little rain, too little to measure. */
export const isTrace = (text: string): boolean => /^(t|tr|trace|spur)\.?$/i.test(text);

/** What stands in place of the time in a row that sums up the others. */
export const isSummaryLabel = anyOf(
  String.raw`(sub)?totals? totaal totale? totaux sum som somme summe gesamt\w* mean average avg
  gemiddeld\w* moyenne mittel\w* max(imum)? min(imum)?`,
  '^(?:(?:grand|daily|storm|event|rain|rainfall) )?',
  '(?: [a-z ]+)?$',
);

export const isOtherUnit = (text: string): boolean => OTHER_UNIT.test(text.trim());
