export function whole(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function many(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function percent(halfPercents: number): string {
  return `${Math.floor((halfPercents + 1) / 2)}%`;
}

/** "25 min", "2 h", "1 h 05 min". */
export function duration(minutes: number): string {
  const [hours, rest] = [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60];
  if (hours === 0) return `${rest} min`;
  return rest === 0 ? `${hours} h` : `${hours} h ${String(rest).padStart(2, '0')} min`;
}

export function fromNow(minutes: number): string {
  if (minutes === 0) return 'now';
  return minutes > 0 ? `in ${duration(minutes)}` : `${duration(-minutes)} ago`;
}

export function distance(metres: number): string {
  return metres < 1000 ? `${+metres.toPrecision(3)} m` : `${+(metres / 1000).toPrecision(3)} km`;
}

export function area(areaM2: number): string {
  return areaM2 < 10_000 ? `${whole(areaM2)} m²` : `${+(areaM2 / 10_000).toPrecision(3)} ha`;
}

/** "0.4 m³", "12 m³", "1,250 m³". */
export function volume(volumeM3: number): string {
  return `${volumeM3 < 10 ? +volumeM3.toFixed(1) : whole(volumeM3)} m³`;
}

export function centimetres(metres: number): string {
  return `${whole(100 * metres)} cm`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const COMPASS = [
  'east',
  'north-east',
  'north',
  'north-west',
  'west',
  'south-west',
  'south',
  'south-east',
];

export function compassPoint(east: number, north: number): string {
  return COMPASS.at(Math.round((4 * Math.atan2(north, east)) / Math.PI))!;
}
