import { createRequire } from 'node:module';
import { join } from 'node:path';
import { TieDbFile, tie, untie } from '@perltie/tie-db-file';
import Database from 'better-sqlite3';
import { isolate, printTable } from './isolate.js';
import { inScratchFolder } from './scratch.js';

const { pullAt } = createRequire(import.meta.url)('lodash') as { pullAt(list: unknown[], index: number): unknown };

interface Item {
  id: number;
  name: string;
}

interface Subject {
  list(): Item[];
  removeFirst(): void;
}

const SIZES = [1000, 10_000, 100_000];
const READS = 100_000;
const ROUNDS = 3;

const subjects = {
  tie(path: string): Subject {
    const db = tie(TieDbFile<Item[]>, path);
    return { list: () => db.list, removeFirst: () => void pullAt(db.list, 0) };
  },

  /** The best that hand-written code can do and still see the writes of others: it keeps the parsed row. */
  statements(path: string): Subject {
    const db = new Database(path);
    db.exec('PRAGMA synchronous = NORMAL');
    const version = db.prepare('PRAGMA data_version').pluck();
    const select = db.prepare("SELECT value FROM hash WHERE key = 'list'").pluck();
    const update = db.prepare("UPDATE hash SET value = ? WHERE key = 'list'");
    let seen: unknown;
    let items: Item[] = [];
    function list(): Item[] {
      const current = version.get();
      if (current !== seen) [seen, items] = [current, JSON.parse(select.get() as string)];
      return items;
    }
    function removeFirst(): void {
      pullAt(list(), 0);
      update.run(JSON.stringify(items));
    }
    return { list, removeFirst };
  },
};

/** Microseconds for a read of one element, and milliseconds for a removal. */
export function measure(name: keyof typeof subjects, path: string, size: number): number[] {
  const db = tie(TieDbFile<Item[]>, path);
  db.list = Array.from({ length: size }, (_, id) => ({ id, name: `item ${id}` }));
  untie(db);
  const { list, removeFirst } = subjects[name](path);
  const time = (count: number, operation: (n: number) => void): number => {
    const start = performance.now();
    for (let n = 0; n < count; n++) operation(n);
    return (performance.now() - start) / count;
  };
  const read = time(READS, (n) => {
    if (list()[n % size].id !== n % size) throw new Error(`${name} lost an element`);
  });
  const removals = Math.max(200_000 / size, 5);
  const removal = time(removals, removeFirst);
  if (list()[0].id !== removals) throw new Error(`${name} lost a removal`);
  return [read * 1000, removal];
}

/** How the work on one key grows with the length of its list. */
export function benchLongRows(): void {
  const rows: string[][] = [];
  inScratchFolder((folder) => {
    for (const size of SIZES) {
      const best = { tie: [Infinity, Infinity], statements: [Infinity, Infinity] };
      for (let round = 0; round < ROUNDS; round++) {
        for (const name of ['tie', 'statements'] as const) {
          const costs = isolate<number[]>(
            import.meta.url,
            'measure',
            name,
            join(folder, `${name}-${size}-${round}.db`),
            size,
          );
          best[name] = costs.map((cost, index) => Math.min(cost, best[name][index]));
        }
      }
      const cells = best.tie.flatMap((cost, index) => [
        cost.toFixed(1),
        `${(cost / best.statements[index]).toFixed(1)}x`,
      ]);
      rows.push([size.toLocaleString('en'), ...cells]);
    }
  });
  const header = [
    'objects in the list',
    'db.list[i].id (µs)',
    'against statements',
    'lodash removes the first (ms)',
    'against statements',
  ];
  printTable('Database: one long list', header, rows);
}
