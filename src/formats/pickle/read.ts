import { inputError } from '../../base/errors.js';
import { MOST_PICKLE_BYTES } from '../../base/limits.js';
import { asBuffer, instantiate, type WasmInstance } from '../../base/wasm.js';
import { decodeNarrowText } from '../text/encodings.js';
import { readBytes } from '../text/files.js';

/** As in `assembly/values.ts`. A tuple or a set counts as a list, and None as nothing. */
const TYPES = ['list', 'dict', 'object', 'name', 'nothing', 'number', 'text', 'bytes'] as const;

/** As in `assembly/scan.ts`. */
const FAILURES = [
  '',
  'the file is cut short',
  'an unknown instruction',
  'a reference leads nowhere',
  'a value is missing',
  'it has too many values',
];

const NOTHING = 2 ** 31 - 1;
const SPARE_ENTRIES = 1 << 16;
const PADDING = Buffer.alloc(32, '\n');

type Pickle = WasmInstance<{
  source: Uint8Array;
  column: Int32Array;
  numbers: Float64Array;
  letters: Uint8Array;
}>;

/** Reads a Python pickle (protocols 2 to 5) as inert data. No name in it is looked up or called. */
export function readPickle(path: string): PickleValue {
  let pickle: Pickle | undefined;
  const allocate = (byteCount: number): Uint8Array =>
    (pickle = instantiateFor(byteCount)).arrays.source;
  const { length } = readBytes(path, allocate, MOST_PICKLE_BYTES);
  if (!pickle) throw inputError(path).emptyFile('the file is empty');
  pickle.arrays.source.set(PADDING, length);

  const failure = FAILURES[pickle.call.scan()];
  if (failure)
    throw inputError(path).damaged(
      `not a readable pickle: ${failure} at byte ${pickle.call.scanPosition()}`,
    );
  return new PickleValue(pickle, pickle.call.root());
}

/** Room to spare for real files, yet not so much that it sets off the garbage collector. */
function instantiateFor(length: number): Pickle {
  const tapeCapacity = length + SPARE_ENTRIES;
  const mostItems = (length >> 3) + SPARE_ENTRIES;
  const pickle = instantiate('pickle', {
    source: [Uint8Array, length + PADDING.length],
    sourceLength: length,
    tape: [Int32Array, tapeCapacity],
    tapeCapacity,
    mostItems,
    stack: [Int32Array, mostItems + 1],
    marks: [Int32Array, mostItems + 1],
    memo: [Int32Array, 2 * mostItems],
    column: [Int32Array, mostItems],
    numbers: [Float64Array, mostItems],
    letters: [Uint8Array, length + SPARE_ENTRIES],
  });
  return pickle;
}

/** One value of a pickle. Asking it for what it does not have gives a value of type `nothing`. */
export class PickleValue {
  readonly type: (typeof TYPES)[number];

  constructor(
    private readonly pickle: Pickle,
    private readonly handle: number,
  ) {
    this.type = TYPES[pickle.call.typeOf(handle)];
  }

  /** This value, unless it is nothing. */
  get orUndefined(): PickleValue | undefined {
    return this.type === 'nothing' ? undefined : this;
  }

  get number(): number {
    return this.pickle.call.numberOf(this.handle);
  }

  /** Of a text or a name. */
  get text(): string | undefined {
    return this.type === 'text' || this.type === 'name'
      ? decodeNarrowText(this.content)
      : undefined;
  }

  /** The raw bytes of a text or a bytes value. */
  get content(): Buffer {
    const { call, arrays } = this.pickle;
    const start = call.contentStart(this.handle);
    return asBuffer(arrays.source.subarray(start, start + call.contentLength(this.handle)));
  }

  /** Of a list. */
  get items(): PickleValue[] {
    return this.type === 'list' ? this.parts() : [];
  }

  /** Python would have built an object as `maker(...args)`, and then given it `state`. */
  get makerName(): string | undefined {
    return this.type === 'object' ? this.parts()[0].text : undefined;
  }

  get args(): PickleValue[] {
    return this.type === 'object' ? this.parts()[1].items : [];
  }

  get state(): PickleValue {
    return new PickleValue(
      this.pickle,
      this.type === 'object' ? this.pickle.call.stateOf(this.handle) : NOTHING,
    );
  }

  /** Follows dict keys and attribute names down. */
  get(...names: string[]): PickleValue {
    return names.reduce<PickleValue>((owner, name) => {
      const [attribute, entry] = [owner.state, owner].map(({ handle }) =>
        new PickleColumn(this.pickle, Int32Array.of(handle)).get(name).at(0),
      );
      return attribute.orUndefined ?? entry;
    }, this);
  }

  /** Of a dict. */
  keys(): PickleColumn {
    return this.alternate(0);
  }

  values(): PickleColumn {
    return this.alternate(1);
  }

  private alternate(offset: number): PickleColumn {
    const { call, arrays } = this.pickle;
    const count =
      this.type === 'dict' || this.type === 'object' ? call.takeAlternate(this.handle, offset) : 0;
    return new PickleColumn(this.pickle, arrays.column.slice(0, count));
  }

  private parts(): PickleValue[] {
    const { call, arrays } = this.pickle;
    const handles = arrays.column.slice(0, call.takeItems(this.handle));
    return Array.from(handles, (handle) => new PickleValue(this.pickle, handle));
  }
}

/** Many values, worked on all at once: a city's graph has a hundred thousand. */
export class PickleColumn {
  constructor(
    private readonly pickle: Pickle,
    private readonly handles: Int32Array,
  ) {}

  get length(): number {
    return this.handles.length;
  }

  at(row: number): PickleValue {
    return new PickleValue(this.pickle, this.handles[row]);
  }

  /** Of each dict, the value under a key. */
  get(key: string): PickleColumn {
    return this.mapped('pickValues', asBuffer(this.pickle.arrays.letters).write(key));
  }

  /** Of each list an item. A dict's items are its keys and values in turn. */
  item(index: number): PickleColumn {
    return this.mapped('pickItems', index);
  }

  /** The rows that hold anything. */
  filledRows(): number[] {
    const rows: number[] = [];
    for (let row = 0; row < this.handles.length; row++)
      if (this.handles[row] !== NOTHING) rows.push(row);
    return rows;
  }

  /** `otherwise` gets the values that are not plainly a number or nothing. */
  numbers(otherwise: (value: PickleValue) => number): Float64Array {
    const { call, arrays } = this.pickle;
    arrays.column.set(this.handles);
    const unusual = call.toNumbers(this.length);
    const numbers = arrays.numbers.slice(0, this.length);
    return unusual === 0
      ? numbers
      : numbers.map((number, row) => (Number.isNaN(number) ? otherwise(this.at(row)) : number));
  }

  /** `otherwise` gets the values that are not plainly a text. Nothing gives an empty text. */
  texts(otherwise: (value: PickleValue) => string): string[] {
    const { call, arrays } = this.pickle;
    arrays.column.set(this.handles);
    const length = call.toTexts(this.length, arrays.letters.length);
    const texts = decodeNarrowText(
      asBuffer(arrays.letters.subarray(0, Math.max(length - 1, 0))),
    ).split('\0');
    if (length < 0 || texts.length !== this.length)
      return Array.from(this.handles, (_, row) => otherwise(this.at(row)));
    for (let row = texts.indexOf(''); row >= 0; row = texts.indexOf('', row + 1)) {
      if (this.handles[row] !== NOTHING) texts[row] = otherwise(this.at(row));
    }
    return texts;
  }

  private mapped(name: 'pickValues' | 'pickItems', argument: number): PickleColumn {
    const { call, arrays } = this.pickle;
    arrays.column.set(this.handles);
    call[name](this.length, argument);
    return new PickleColumn(this.pickle, arrays.column.slice(0, this.length));
  }
}
