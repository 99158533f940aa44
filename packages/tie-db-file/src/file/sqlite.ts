// The part of better-sqlite3 that is used, so that no declaration file needs that package's types.

/** The contents of a value column. */
export type Stored = string | Buffer;

export interface Statement {
  readonly reader: boolean;
  run(...parameters: unknown[]): { changes: number };
  get(...parameters: unknown[]): unknown;
  all(...parameters: unknown[]): unknown[];
  pluck(): Statement;
}

export interface Sqlite {
  readonly open: boolean;
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): unknown;
  close(): unknown;
}

/** A name as an SQL identifier. Names cannot be bound as parameters; between double quotes, only `"` is special. */
export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export const isSameStored = (one: Stored | undefined, other: Stored): boolean =>
  one === other || (typeof one === 'object' && typeof other === 'object' && one.equals(other));
