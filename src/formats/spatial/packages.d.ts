// The parts that we use of two packages that come without types.

declare module 'shapefile' {
  export interface Source<T> {
    read(): Promise<{ done: true } | { done: false; value: T }>;
  }
  export function openShp(
    bytes: Uint8Array,
  ): Promise<Source<{ type: string; coordinates: unknown } | null>>;
  export function openDbf(
    bytes: Uint8Array,
    options: { encoding: string },
  ): Promise<Source<Record<string, unknown>>>;
}

declare module 'sql.js' {
  export interface Database {
    exec(sql: string): { columns: string[]; values: unknown[][] }[];
    close(): void;
  }
  export default function initSqlJs(): Promise<{ Database: new (bytes: Uint8Array) => Database }>;
}
