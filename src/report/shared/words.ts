// Which language a page speaks.
import { type Formats, formatsFor } from './formats.js';
import { dutch } from './languages/dutch.js';
import { english, type Phrases } from './languages/english.js';
import { french } from './languages/french.js';
import { german } from './languages/german.js';

export type Words = Phrases & Formats & { language: string; locale: string };

const LANGUAGES = new Map([
  ['en', { phrasesOf: english, hourSign: 'h' }],
  ['nl', { phrasesOf: dutch, hourSign: 'uur' }],
  ['fr', { phrasesOf: french, hourSign: 'h' }],
  ['de', { phrasesOf: german, hourSign: 'h' }],
]);

/** In the first of these locales whose language we have, or else in English. */
export function wordsFor(wanted: readonly string[]): Words {
  const languageOf = (tag: string): string => tag.split('-')[0].toLowerCase();
  const locale = wanted.find((tag) => LANGUAGES.has(languageOf(tag)) && isLocale(tag)) ?? 'en-GB';
  const language = languageOf(locale);
  const { phrasesOf, hourSign } = LANGUAGES.get(language)!;
  const formats = formatsFor(locale, hourSign);
  return { ...formats, ...phrasesOf(formats), language, locale };
}

/** A browser passes on whatever its system is set to, such as `en-US@posix`. */
function isLocale(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length > 0;
  } catch {
    return false;
  }
}

/** Of the SVG, the titles and the pages of studies. */
export const ENGLISH = wordsFor([]);
export const { area, centimetres, distance, percent, volume, whole } = ENGLISH;

export function many(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
