import { h, setChildren } from './dom.js';
import { say } from './language.js';

const MOST_MATCHES = 6;

/**
 * Finds a node by any part of its id or place. Enter takes the best match, which at a place is the
 * node with the most `risk`. `/` comes here from anywhere.
 */
export function search(
  ids: string[],
  onChoose: (node: number) => void,
  places?: string[],
  risk: (node: number) => number = () => 0,
): HTMLElement {
  let lowerIds: string[] | undefined;
  let plainPlaces: string[] | undefined;
  const matchesOf = (text: string): number[] => {
    const wanted = text.trim().toLowerCase();
    if (wanted === '') return [];
    lowerIds ??= ids.map((id) => id.toLowerCase());
    const ranked: number[][] = [[], [], [], []];
    lowerIds.forEach((id, node) => {
      const at = id.indexOf(wanted);
      const rank = ids[node] === text.trim() ? 0 : id === wanted ? 1 : at === 0 ? 2 : 3;
      if (at >= 0 && ranked[rank].length < MOST_MATCHES) ranked[rank].push(node);
    });
    plainPlaces ??= places?.map(plain) ?? [];
    const wantedPlace = plain(wanted);
    const atPlace = (node: number): boolean => plainPlaces![node].includes(wantedPlace);
    const byPlace = [...plainPlaces.keys()].filter(atPlace).sort((a, b) => risk(b) - risk(a));
    return [...new Set([...ranked.flat(), ...byPlace])].slice(0, MOST_MATCHES);
  };

  const list = h('ul', { class: 'matches', 'aria-live': 'polite' });
  const choose = (node: number | undefined): void => {
    if (node === undefined) return;
    input.value = ids[node];
    input.focus();
    setChildren(list);
    onChoose(node);
  };
  const suggest = (): void => {
    const matches = matchesOf(input.value);
    const items = matches.map((node) =>
      h(
        'li',
        {},
        h(
          'button',
          { type: 'button', onclick: () => choose(node) },
          ids[node],
          places?.[node] && h('small', {}, ` ${places[node]}`),
        ),
      ),
    );
    setChildren(
      list,
      items,
      matches.length === 0 &&
        input.value.trim() !== '' &&
        h('li', { class: 'hint' }, places ? say.noSuchPlace : say.noSuchId),
    );
  };
  const label = places ? say.findByPlace : say.findById;
  const input = h('input', {
    type: 'search',
    placeholder: label,
    'aria-label': label,
    autocomplete: 'off',
    oninput: suggest,
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === input) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    choose(matchesOf(input.value).at(0));
  };
  return h('form', { role: 'search', onsubmit }, input, list);
}

/** In lower case and without accents, which few type on a phone. */
function plain(text: string): string {
  return text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');
}
