// Arrays that the host lays out in a module's memory. An array is just its address.

@unmanaged
export class Numbers<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + (usize(index) << alignof<T>()), value);
  }

  /** The same array from an index on. */
  @inline
  from(index: i32): Numbers<T> {
    return changetype<Numbers<T>>(changetype<usize>(this) + (usize(index) << alignof<T>()));
  }
}

export type Bytes = Numbers<u8>;
export type Ints = Numbers<i32>;
export type Singles = Numbers<f32>;
export type Doubles = Numbers<f64>;
export type Vectors = Numbers<v128>;

/** The value of an exported array until the host sets it. */
export function unset<T>(): T {
  return changetype<T>(0);
}
