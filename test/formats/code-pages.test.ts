import { describe, expect, test } from 'vitest';
import { withEncoding } from '../../src/formats/text/code-pages.js';
import { readText } from '../../src/formats/text/files.js';
import { loadModel } from '../../src/model/store/load.js';
import { draincast } from '../support/cli.js';
import { fileWith, folderWith } from '../support/files.js';

/** By a table made from the decoder, since Node.js encodes only Unicode. */
function encoded(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const bytesOf = new Map();
  for (let first = 255; first >= 0; first--) {
    for (let second = 0x40; first > 0x80 && second < 255; second++)
      bytesOf.set(decoder.decode(Uint8Array.of(first, second)), [first, second]);
    bytesOf.set(decoder.decode(Uint8Array.of(first)), [first]);
  }
  return Buffer.from([...text].flatMap((character) => bytesOf.get(character)));
}

function read(bytes, encoding) {
  const warnings = [];
  const path = fileWith('ids.txt', bytes);
  const text = withEncoding(
    encoding,
    (message) => warnings.push(message),
    () => readText(path),
  );
  return { text, warnings };
}

describe.each([
  ['shift_jis', 'あ1'],
  ['shift_jis', 'マンホール12 東京都下水道'],
  ['gbk', '节点1'],
  ['gbk', '排水管网模型 检查井 出水口 子汇水区'],
  ['big5', '雨水下水道 集水區 抽水站'],
  ['euc-kr', '우수관로 배수구역 펌프장'],
  ['windows-1251', 'улица Ленина Колодец1'],
  ['windows-1250', 'Studnia ul. Żółkiewskiego Łódź'],
  ['windows-1252', 'Brønd Größe Überlauf estação m³/s 5°C'],
  ['windows-1252', 'é'],
])('%s text such as %s', (encoding, words) => {
  test('is decoded, and the guess is told', () => {
    const { text, warnings } = read(encoded(`id ${words}\n`, encoding));
    expect(text).toBe(`id ${words}\n`);
    expect(warnings).toEqual([expect.stringContaining(`was read as ${encoding}, which gives`)]);
  });
});

test('a code page that is not guessed is warned of, and read when it is given', () => {
  const bytes = encoded('id Φρεάτιο1', 'windows-1253');
  expect(read(bytes).warnings).toEqual([expect.stringContaining('give its --encoding')]);
  expect(read(bytes, 'windows-1253')).toEqual({ text: 'id Φρεάτιο1', warnings: [] });
});

test('UTF-8 stays that, whatever is given', () => {
  expect(read(Buffer.from('id Φρεάτιο1'), 'gbk')).toEqual({ text: 'id Φρεάτιο1', warnings: [] });
  expect(() => read(Buffer.from('id'), 'klingon')).toThrow("The encoding 'klingon' is unknown");
});

test('a model in a double-byte code page builds with its ids, by guess or by flag', () => {
  const inp =
    '[JUNCTIONS]\nあ1 10 2\n[OUTFALLS]\nソ 9 FREE\n[CONDUITS]\np あ1 ソ 100 0.013 0 0\n[XSECTIONS]\np CIRCULAR 1 0 0 0\n';
  const [source, root] = [fileWith('m.inp', encoded(inp, 'shift_jis')), folderWith()];
  for (const flags of [[], ['--encoding', 'shift_jis']]) {
    const { stderr } = draincast('build', source, '--out', root, ...flags);
    expect(stderr.includes('was read as shift_jis')).toBe(flags.length === 0);
    expect(loadModel(root).table.ids.toSorted()).toEqual(['あ1', 'ソ']);
  }
});

test('a value that Fortran padded with zero bytes is empty, but other zero bytes are no text', () => {
  expect(read(Buffer.from('restart = \0\0\0 # when\nend = 1\n')).text).toBe(
    'restart =  # when\nend = 1\n',
  );
  expect(() => read(Buffer.from('end = 1\n\0\0\0\0\n'))).toThrow('this is not a text file');
});
