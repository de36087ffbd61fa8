/** Text for an element or attribute, in a file too large to build as a tree. */
export function escapeXml(text: string): string {
  return withoutControls(text).replace(
    /[&<>"'\t\n\r]/g,
    (character) => `&#${character.charCodeAt(0)};`,
  );
}

/** XML has no place for most control characters. */
export function withoutControls(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}
