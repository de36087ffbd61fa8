// Numbers with their units, as a locale writes them.

export interface Formats {
  whole: (value: number) => string;
  fixed: (value: number, decimals: number) => string;
  /** Of half percents. */
  percent: (halfPercents: number) => string;
  /** "25 min", "2 h", "1 h 05 min", "3 days". */
  duration: (minutes: number) => string;
  distance: (metres: number) => string;
  area: (areaM2: number) => string;
  /** "0.4 m³", "12 m³", "1,250 m³". */
  volume: (volumeM3: number) => string;
  centimetres: (metres: number) => string;
}

const MINUTES_PER_DAY = 1440;

export function formatsFor(locale: string, hourSign = 'h'): Formats {
  const number = (value: number, options?: Intl.NumberFormatOptions): string =>
    value.toLocaleString(locale, options);
  const whole = (value: number): string => number(Math.round(value) || 0);
  const short = (value: number): string => number(+value.toPrecision(3));
  return {
    whole,
    fixed: (value, decimals) =>
      number(value, {
        minimumFractionDigits: decimals,
        maximumFractionDigits: decimals,
        useGrouping: false,
      }),
    percent: (halfPercents) =>
      number(Math.floor((halfPercents + 1) / 2) / 100, { style: 'percent' }),
    duration: (minutes) => {
      if (minutes >= 3 * MINUTES_PER_DAY)
        return number(Math.floor(minutes / MINUTES_PER_DAY), {
          style: 'unit',
          unit: 'day',
          unitDisplay: 'long',
        });
      const [hours, rest] = [Math.floor(Math.round(minutes) / 60), Math.round(minutes) % 60];
      if (hours === 0) return `${rest} min`;
      return `${hours} ${hourSign}${rest === 0 ? '' : ` ${String(rest).padStart(2, '0')} min`}`;
    },
    distance: (metres) => (metres < 1000 ? `${short(metres)} m` : `${short(metres / 1000)} km`),
    area: (areaM2) => (areaM2 < 10_000 ? `${whole(areaM2)} m²` : `${short(areaM2 / 10_000)} ha`),
    volume: (volumeM3) => `${volumeM3 < 10 ? number(+volumeM3.toFixed(1)) : whole(volumeM3)} m³`,
    centimetres: (metres) => `${whole(100 * metres)} cm`,
  };
}
