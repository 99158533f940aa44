import { join } from 'node:path';
import { TieDbFile, each, tie, tied, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import Conf from 'conf';
import { benchLongRows } from './database-rows.js';
import { isolate, printTable } from './isolate.js';
import { inScratchFolder } from './scratch.js';

interface User {
  id: number;
  name: string;
  tags: string[];
}

interface Subject {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  transaction(work: () => void): void;
  close(): void;
}

const OPERATIONS = ['get', 'set', 'set in a transaction'];

/** Microseconds for each of the operations. */
type Costs = number[];

const SMALL = 10_000;
const LARGE = 1_000_000;
const ROUNDS = 3;

/** For each kind of value: how to make one, and a use of it that no lazy reading can skip. */
const kinds = {
  number: { make: (id: number): unknown => id, use: (value: unknown): number => value as number },
  object: {
    make: (id: number): unknown => ({ id, name: `user ${id}`, tags: ['staff', 'remote'] }),
    use: (value: unknown): number => (value as User).id,
  },
  'list of objects': {
    make: (id: number): unknown => [1, 2, 3].map((n) => ({ id: id + n, name: `user ${id}` })),
    use: (value: unknown): number => (value as User[])[1].id,
  },
};
type Kind = keyof typeof kinds;

const keyFor = (id: number): string => `user:${String(id).padStart(7, '0')}`;

const subjects = {
  tie(path: string): Subject {
    const db = tie(TieDbFile, path);
    return {
      get: (key) => db[key],
      set: (key, value) => void (db[key] = value),
      transaction: (work) => tied(db).transaction(work),
      close: () => untie(db),
    };
  },

  statements(path: string): Subject {
    const db = new Database(path);
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
    const select = db.prepare('SELECT value FROM hash WHERE key = ?').pluck();
    const upsert = db.prepare('INSERT INTO hash VALUES (?, ?) ON CONFLICT (key) DO UPDATE SET value = excluded.value');
    return {
      get: (key) => JSON.parse(select.get(key) as string),
      set: (key, value) => void upsert.run(key, JSON.stringify(value)),
      transaction: (work) => db.transaction(work).immediate(),
      close: () => void db.close(),
    };
  },

  conf(path: string): Subject {
    const conf = openConf(path);
    let batch: Record<string, unknown> | undefined;
    return {
      get: (key) => conf.get(key),
      set: (key, value) => (batch ? void (batch[key] = value) : conf.set(key, value)),
      // conf has no transactions, but sets many keys with one write.
      transaction(work) {
        batch = {};
        work();
        conf.set(batch);
        batch = undefined;
      },
      close() {},
    };
  },
};

const openConf = (path: string): Conf => new Conf({ cwd: `${path}.conf`, accessPropertiesByDotNotation: false });

export function fill(path: string, kind: Kind, size: number): void {
  const db = tie(TieDbFile, path);
  tied(db).transaction(() => {
    for (let id = 0; id < size; id++) db[keyFor(id)] = kinds[kind].make(id);
  });
  if (size === SMALL) openConf(path).store = JSON.parse(JSON.stringify(db));
  untie(db);
}

export function measure(name: keyof typeof subjects, path: string, kind: Kind, size: number, round: number): Costs {
  const subject = subjects[name](path);
  const { make, use } = kinds[kind];
  let id = round;
  // SQLite skips the write of a value that is already there, so each one is new.
  let fresh = Math.floor(Math.random() * LARGE);
  /** Keys and values are made beforehand, or their cost would narrow the ratio. */
  function time(
    count: number,
    operation: (key: string, value: unknown) => void,
    within = (work: () => void) => work(),
  ): number {
    function run(times: number): number {
      // A prime step visits every key, in an order that no cache foresees.
      const keys = Array.from({ length: times }, () => keyFor((id = (id + 7919) % size)));
      const values = keys.map(() => operation !== read && make(fresh++));
      const start = performance.now();
      within(() => keys.forEach((key, index) => operation(key, values[index])));
      return ((performance.now() - start) * 1000) / times;
    }
    run(count / 5);
    return run(count);
  }
  function read(key: string): void {
    if (!Number.isInteger(use(subject.get(key)))) throw new Error(`${name} lost ${key}`);
  }
  const costs = [
    time(name === 'conf' ? 10 : 100_000, read),
    time(name === 'conf' ? 10 : 10_000, subject.set),
    time(SMALL, subject.set, subject.transaction),
  ];
  subject.close();
  return costs;
}

/** The most megabytes of heap in use so far, at each fifth of one synchronous walk. It forces no collection. */
export function walk(path: string, kind: Kind): number[] {
  const db = tie(TieDbFile, path);
  const peaks: number[] = [];
  let [seen, peak] = [0, 0];
  for (const [key, value] of each(db)) {
    if (!Number.isInteger(kinds[kind].use(value))) throw new Error(`each lost ${key}`);
    if (++seen % 1000 === 0) peak = Math.max(peak, process.memoryUsage().heapUsed / 2 ** 20);
    if (seen % (LARGE / 5) === 0) peaks.push(peak);
  }
  untie(db);
  return peaks;
}

/** The best of several rounds, taken in turns so that a busy spell on the machine hits every subject alike. */
function compare(names: (keyof typeof subjects)[], path: string, kind: Kind, size: number): Costs[] {
  const best = names.map(() => OPERATIONS.map(() => Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    names.forEach((name, index) => {
      if (name === 'conf' && round) return;
      const costs = isolate<Costs>(import.meta.url, 'measure', name, path, kind, size, round);
      best[index] = costs.map((cost, op) => Math.min(cost, best[index][op]));
    });
  }
  return best;
}

export default async function benchDatabase(): Promise<void> {
  const ratio = (cost: number, base: number): string => `${(cost / base).toFixed(cost / base < 100 ? 2 : 0)}x`;
  const costs: string[][] = [];
  const growth: string[][] = [];
  const memory: string[][] = [];
  inScratchFolder((folder) => {
    for (const kind of Object.keys(kinds) as Kind[]) {
      const [small, large] = [SMALL, LARGE].map((size) => {
        const path = join(folder, `${kind}-${size}.db`);
        isolate(import.meta.url, 'fill', path, kind, size);
        return path;
      });
      const [ours, base, conf] = compare(['tie', 'statements', 'conf'], small, kind, SMALL);
      const [oursLarge, baseLarge] = compare(['tie', 'statements'], large, kind, LARGE);
      for (const [op, operation] of OPERATIONS.entries()) {
        const ratios = [ratio(ours[op], base[op]), ratio(oursLarge[op], baseLarge[op]), ratio(conf[op], base[op])];
        costs.push([`${kind}: ${operation}`, base[op].toFixed(1), ...ratios]);
        growth.push([`${kind}: ${operation}`, ratio(oursLarge[op], ours[op]), ratio(baseLarge[op], base[op])]);
      }
      memory.push([kind, ...isolate<number[]>(import.meta.url, 'walk', large, kind).map((peak) => peak.toFixed(0))]);
    }
  });
  const columns = ['statements, 10,000 keys (µs)', 'TieDbFile, 10,000', 'TieDbFile, 1,000,000', 'conf, 10,000'];
  printTable('Database: cost against hand-written prepared statements', ['operation', ...columns], costs);
  printTable('Database: cost at 1,000,000 keys against 10,000', ['operation', 'TieDbFile', 'statements'], growth);
  const fifths = [1, 2, 3, 4, 5].map((fifth) => ((LARGE / 5) * fifth).toLocaleString('en'));
  printTable('Database: peak heap (MB) after so many keys of a walk with each', ['values', ...fifths], memory);
  benchLongRows();
}
