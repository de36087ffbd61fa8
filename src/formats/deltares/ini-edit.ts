// Changes values in someone else's INI file, and no other byte of it.
import { isUtf8 } from 'node:buffer';
import { inputError, quoted } from '../../base/errors.js';
import { utf16ByteOrder } from '../text/encodings.js';

export interface IniEdit {
  section: string;
  key: string;
  value: string;
}

interface Line {
  text: string;
  ending: string;
  /** The last line above it, or itself, that opens a section; in lower case. */
  section?: string;
  /** The line before it ends in a backslash. */
  isSequel?: boolean;
}

/** Indent, key, what leads to the value, the value (which may be `#quoted#`), a gap and a comment. */
const PROPERTY =
  /^([ \t]*)([a-z]\w*)([ \t]*=[ \t]*|(?=[ \t]*(?:#|$)))(#[^#\s](?:[^#]*[^#\s])?#|[^#]*?)([ \t]*)(#.*)?$/is;
const SECTION = /^[ \t]*\[([^\]]*)\]/;
const CONTINUED = /^(?![ \t]*\*)(?:[^#]*[^#\\])?(?:\\\\)*\\[ \t]*(?:#|$)/;

/** Sets keys, in any letter case and wherever their section repeats them. Missing ones are added. */
export function editIni(path: string, bytes: Buffer, edits: readonly IniEdit[]): Buffer {
  const codec = codecOf(bytes);
  // A byte-order mark and the Ctrl-Z of DOS editors belong to no line.
  const [, mark, body, close] =
    // eslint-disable-next-line no-control-regex
    /^(\ufeff?)(.*?)(\x1a?)$/s.exec(codec.decode(bytes))!;
  let lines = splitLines(body);
  for (const edit of edits) {
    if (/[#\r\n]/.test(edit.value) || codec.decode(codec.encode(edit.value)) !== edit.value) {
      throw inputError(path).badValue(
        `${edit.key} cannot hold ${quoted(edit.value)}; avoid # and special characters`,
      );
    }
    lines = lines.some((line) => hasKey(line, edit)) ? replace(lines, edit) : add(lines, edit);
  }
  return codec.encode(mark + lines.map(({ text, ending }) => text + ending).join('') + close);
}

interface Codec {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Latin-1 stands in for every code page, since it gives each byte back as it was. */
function codecOf(bytes: Buffer): Codec {
  const order = utf16ByteOrder(bytes);
  if (order === 'big') {
    return {
      decode: (bytes) => Buffer.from(bytes).swap16().toString('utf16le'),
      encode: (text) => Buffer.from(text, 'utf16le').swap16(),
    };
  }
  const name = order ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  // An editor may have put a UTF-8 mark above text in a code page.
  const mark = name === 'latin1' ? '\xef\xbb\xbf' : '\ufeff';
  return {
    decode: (bytes) => bytes.toString(name).replace(new RegExp(`^${mark}`), '\ufeff'),
    encode: (text) => Buffer.from(text.replace(/^\ufeff/, mark), name),
  };
}

function splitLines(body: string): Line[] {
  const lines: Line[] = [];
  for (const [whole, text, ending] of body.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    if (whole === '') break;
    const previous = lines.at(-1);
    const isSequel = previous && CONTINUED.test(previous.text);
    const opened = isSequel ? undefined : SECTION.exec(text)?.[1].trim().toLowerCase();
    lines.push({ text, ending, isSequel, section: opened ?? previous?.section });
  }
  return lines;
}

function keyOf({ text, isSequel }: Line): string | undefined {
  return isSequel ? undefined : PROPERTY.exec(text)?.[2].toLowerCase();
}

function hasKey(line: Line, { section, key }: IniEdit): boolean {
  return line.section === section.toLowerCase() && keyOf(line) === key.toLowerCase();
}

function replace(lines: Line[], edit: IniEdit): Line[] {
  let isEdited = false;
  return lines.flatMap((line) => {
    // The rest of a value that ran over several lines goes with it.
    if (line.isSequel) return isEdited ? [] : line;
    isEdited = hasKey(line, edit);
    return isEdited ? { ...line, text: withValue(line.text, edit.value) } : line;
  });
}

/** A comment keeps its column, if the value leaves room. */
function withValue(text: string, value: string): string {
  const [, indent, key, equals, old, gap, comment = ''] = PROPERTY.exec(text)!;
  if (old === value) return text;
  const head = indent + key + (old === '' ? `${equals.trimEnd() || ' ='} ` : equals) + value;
  if (comment === '') return head + gap;
  if (gap.includes('\t')) return head + gap + comment;
  return `${head} `.padEnd(text.length - comment.length) + comment;
}

/** Adds a key below the last of its section, and lined up with that. */
function add(lines: Line[], { section: name, key, value }: IniEdit): Line[] {
  const section = name.toLowerCase();
  const own = lines.filter((line) => line.section === section);
  const model = (own.length > 0 ? own : lines).findLast(keyOf);
  const [, indent = '', otherKey = '', equals = ''] = PROPERTY.exec(model?.text ?? '') ?? [];
  const keyWidth = otherKey.length + equals.indexOf('=');
  const texts = [`${indent}${`${key} `.padEnd(keyWidth)}= ${value}`.trimEnd()];
  if (own.length === 0) texts.unshift('', `[${name}]`);

  let at = own.length === 0 ? lines.length : lines.indexOf(model ?? own[0]) + 1;
  // A list of numbers may go on in bare rows.
  while (at < lines.length && (lines[at].isSequel || /^[ \t]*[-+.\d]/.test(lines[at].text))) at++;
  const ending = lines.at(0)?.ending || '\n';
  return [
    ...lines.slice(0, at).map((line) => ({ ...line, ending: line.ending || ending })),
    ...texts.map((text) => ({ text, ending, section })),
    ...lines.slice(at),
  ];
}
