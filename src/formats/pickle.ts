import { InputError } from './errors.js';
import { readBytes } from './files.js';

/** The name of a Python class or function. It is never looked up, let alone called. */
export class PythonName {
  constructor(
    readonly module: string,
    readonly name: string,
  ) {}
}

/** A record of how Python would have built an object: `maker(...args)`, then given `state`. */
export class PythonObject {
  state: unknown = undefined;
  /** What was added to it afterwards, if it is a kind of dict. */
  items: Map<unknown, unknown> | undefined = undefined;

  constructor(
    readonly maker: unknown,
    readonly args: unknown[],
  ) {}

  get makerName(): string {
    return this.maker instanceof PythonName ? this.maker.name : '';
  }
}

/**
 * Reads a Python pickle (protocols 1 to 5) as inert data. Dicts become Maps; lists, tuples and sets
 * become arrays; bytes become Buffers; and every other object a PythonObject.
 */
export function readPickle(path: string): unknown {
  return new Unpickler(path, readBytes(path)).run();
}

// Named as in Python's pickletools.
const enum Op {
  MARK = 0x28,
  EMPTY_TUPLE = 0x29,
  STOP = 0x2e,
  POP = 0x30,
  POP_MARK = 0x31,
  BINBYTES = 0x42,
  SHORT_BINBYTES = 0x43,
  BINFLOAT = 0x47,
  INT = 0x49,
  BININT = 0x4a,
  BININT1 = 0x4b,
  LONG = 0x4c,
  BININT2 = 0x4d,
  NONE = 0x4e,
  REDUCE = 0x52,
  BINSTRING = 0x54,
  SHORT_BINSTRING = 0x55,
  BINUNICODE = 0x58,
  EMPTY_LIST = 0x5d,
  APPEND = 0x61,
  BUILD = 0x62,
  GLOBAL = 0x63,
  APPENDS = 0x65,
  BINGET = 0x68,
  LONG_BINGET = 0x6a,
  BINPUT = 0x71,
  LONG_BINPUT = 0x72,
  SETITEM = 0x73,
  TUPLE = 0x74,
  SETITEMS = 0x75,
  EMPTY_DICT = 0x7d,
  PROTO = 0x80,
  NEWOBJ = 0x81,
  TUPLE1 = 0x85,
  TUPLE2 = 0x86,
  TUPLE3 = 0x87,
  NEWTRUE = 0x88,
  NEWFALSE = 0x89,
  LONG1 = 0x8a,
  LONG4 = 0x8b,
  SHORT_BINUNICODE = 0x8c,
  BINUNICODE8 = 0x8d,
  BINBYTES8 = 0x8e,
  EMPTY_SET = 0x8f,
  ADDITEMS = 0x90,
  FROZENSET = 0x91,
  NEWOBJ_EX = 0x92,
  STACK_GLOBAL = 0x93,
  MEMOIZE = 0x94,
  FRAME = 0x95,
  BYTEARRAY8 = 0x96,
}

class Unpickler {
  private readonly stack: unknown[] = [];
  private readonly marks: number[] = [];
  private readonly memo: unknown[] = [];
  private readonly view: DataView;
  private position = 0;

  constructor(
    private readonly path: string,
    private readonly source: Buffer,
  ) {
    this.view = new DataView(source.buffer, source.byteOffset, source.length);
  }

  run(): unknown {
    for (;;) {
      const op: Op = this.uint8();
      if (op === Op.STOP) return this.pop();
      this.step(op);
    }
  }

  private step(op: Op): unknown {
    const { stack, memo, view } = this;
    switch (op) {
      case Op.BINGET:
        return stack.push(this.recall(this.uint8()));
      case Op.LONG_BINGET:
        return stack.push(this.recall(this.uint32()));
      case Op.BINPUT:
        return this.remember(this.uint8());
      case Op.LONG_BINPUT:
        return this.remember(this.uint32());
      case Op.MEMOIZE:
        return this.remember(memo.length);
      case Op.MARK:
        return this.marks.push(stack.length);
      case Op.BINFLOAT:
        return stack.push(view.getFloat64(this.advance(8)));
      case Op.BININT1:
        return stack.push(this.uint8());
      case Op.SHORT_BINUNICODE:
        return stack.push(this.text(this.uint8()));
      case Op.BINUNICODE:
        return stack.push(this.text(this.uint32()));
      case Op.EMPTY_DICT:
        return stack.push(new Map());
      case Op.SETITEM:
        return this.setItems(stack.length - 2);
      case Op.SETITEMS:
        return this.setItems(this.popMark());
      case Op.TUPLE1:
      case Op.TUPLE2:
      case Op.TUPLE3:
        return stack.push(this.popFrom(stack.length - 1 - (op - Op.TUPLE1)));
      case Op.REDUCE:
      case Op.NEWOBJ:
        return this.describeCall();
      default:
        return this.rareStep(op);
    }
  }

  /** Apart from the common steps, so that those are compiled early. */
  private rareStep(op: Op): unknown {
    const { stack, view } = this;
    switch (op) {
      case Op.PROTO:
        return this.advance(1);
      case Op.FRAME:
        return this.advance(8);
      case Op.POP:
        return this.pop();
      case Op.POP_MARK:
        return this.popFrom(this.popMark());
      case Op.NONE:
        return stack.push(null);
      case Op.NEWTRUE:
      case Op.NEWFALSE:
        return stack.push(op === Op.NEWTRUE);
      case Op.INT:
      case Op.LONG:
        return stack.push(parseInt(this.line(), 10));
      case Op.BININT:
        return stack.push(view.getInt32(this.advance(4), true));
      case Op.BININT2:
        return stack.push(view.getUint16(this.advance(2), true));
      case Op.LONG1:
        return stack.push(this.long(this.uint8()));
      case Op.LONG4:
        return stack.push(this.long(this.uint32()));
      case Op.BINUNICODE8:
        return stack.push(this.text(this.uint64()));
      case Op.SHORT_BINSTRING:
        return stack.push(this.bytes(this.uint8()).toString('latin1'));
      case Op.BINSTRING:
        return stack.push(this.bytes(this.uint32()).toString('latin1'));
      case Op.SHORT_BINBYTES:
        return stack.push(this.bytes(this.uint8()));
      case Op.BINBYTES:
        return stack.push(this.bytes(this.uint32()));
      case Op.BINBYTES8:
      case Op.BYTEARRAY8:
        return stack.push(this.bytes(this.uint64()));
      case Op.EMPTY_LIST:
      case Op.EMPTY_TUPLE:
      case Op.EMPTY_SET:
        return stack.push([]);
      case Op.TUPLE:
      case Op.FROZENSET:
        return stack.push(this.popFrom(this.popMark()));
      case Op.APPEND:
        return this.append([this.pop()]);
      case Op.APPENDS:
      case Op.ADDITEMS:
        return this.append(this.popFrom(this.popMark()));
      case Op.GLOBAL:
        return stack.push(new PythonName(this.line(), this.line()));
      case Op.STACK_GLOBAL: {
        const [module, name] = this.popFrom(stack.length - 2);
        if (typeof module !== 'string' || typeof name !== 'string') this.fail('a name is not text');
        return stack.push(new PythonName(module, name));
      }
      case Op.NEWOBJ_EX:
        this.pop();
        return this.describeCall();
      case Op.BUILD: {
        const state = this.pop();
        const target = stack.at(-1);
        if (!(target instanceof PythonObject)) this.fail('state without an object');
        return (target.state = state);
      }
      default:
        return this.fail(`unknown instruction 0x${op.toString(16)}`);
    }
  }

  private describeCall(): void {
    const args = this.pop();
    if (!Array.isArray(args)) this.fail('arguments are not a tuple');
    this.stack.push(new PythonObject(this.pop(), args));
  }

  private setItems(start: number): void {
    const { stack } = this;
    const target = stack[start - 1];
    const dict = target instanceof PythonObject ? (target.items ??= new Map()) : target;
    if (!(dict instanceof Map)) this.fail('items without a dict');
    for (let i = start; i < stack.length; i += 2) dict.set(stack[i], stack[i + 1]);
    while (stack.length > start) stack.pop();
  }

  private append(items: unknown[]): void {
    const target = this.stack.at(-1);
    if (target instanceof PythonObject) return;
    if (!Array.isArray(target)) this.fail('items without a list');
    for (const item of items) target.push(item);
  }

  private remember(index: number): void {
    if (index > this.position) this.fail('a reference is out of range');
    this.memo[index] = this.stack[this.stack.length - 1];
  }

  private recall(index: number): unknown {
    const value = this.memo[index];
    return value === undefined ? this.fail('a reference leads nowhere') : value;
  }

  private pop(): unknown {
    return this.stack.length > 0 ? this.stack.pop() : this.fail('a value is missing');
  }

  private popFrom(start: number): unknown[] {
    return start >= 0 ? this.stack.splice(start) : this.fail('a value is missing');
  }

  private popMark(): number {
    return this.marks.pop() ?? this.fail('a mark is missing');
  }

  /** Moves past `length` bytes and returns where they start. */
  private advance(length: number): number {
    const start = this.position;
    if (length > this.source.length - start) this.fail('the file is cut short');
    this.position += length;
    return start;
  }

  private uint8(): number {
    return this.source[this.advance(1)];
  }

  private uint32(): number {
    return this.view.getUint32(this.advance(4), true);
  }

  private uint64(): number {
    return Number(this.view.getBigUint64(this.advance(8), true));
  }

  private bytes(length: number): Buffer {
    return this.source.subarray(this.advance(length), this.position);
  }

  private text(length: number): string {
    return this.source.toString('utf8', this.advance(length), this.position);
  }

  private line(): string {
    const end = this.source.indexOf('\n', this.position);
    if (end < 0) this.fail('the file is cut short');
    return this.text(end + 1 - this.position).trimEnd();
  }

  /** A little-endian two's complement integer of any length. */
  private long(length: number): number {
    const hex = Buffer.from(this.bytes(length)).reverse().toString('hex');
    return Number(BigInt.asIntN(8 * length, BigInt(`0x0${hex}`)));
  }

  private fail(cause: string): never {
    throw new InputError(`${this.path}: not a readable pickle: ${cause} at byte ${this.position}`);
  }
}
