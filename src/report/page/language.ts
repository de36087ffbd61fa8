import { ENGLISH, wordsFor } from '../shared/words.js';

/** The page's phrases and formats. The pages of studies keep English. */
export let say = ENGLISH;

export function speakReadersLanguage(): void {
  say = wordsFor(navigator.languages);
  document.documentElement.lang = say.language;
}
