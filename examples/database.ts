import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { TieDbFile, tie, tied, untie } from '@perltie/tie-db-file';

interface State {
  runs?: number;
  history?: { recent: { run: number; at: string }[] };
}

/** `npm start` does not wait for SQLite to compile, so its binary may be missing. */
function hasSqlite(): boolean {
  try {
    untie(tie(TieDbFile, ':memory:'));
    return true;
  } catch {
    return false;
  }
}

/** A run counter and a nested list that are still there the next time. */
export function showDatabase(): void {
  if (!hasSqlite()) {
    console.log('This stop needs SQLite: build it with `npm run sqlite` (about two minutes), then run the tour again.');
    return;
  }
  const folder = join(import.meta.dirname, '.data');
  mkdirSync(folder, { recursive: true });
  const state = tie(TieDbFile<unknown, State>, join(folder, 'tour.db'));
  try {
    tied(state).transaction(() => {
      state.runs = (state.runs ?? 0) + 1;
      state.history ??= { recent: [] };
      state.history.recent.push({ run: state.runs, at: new Date().toISOString() });
      if (state.history.recent.length > 3) state.history.recent.shift();
    });
    console.log(`This is run ${state.runs}. Run the tour again: the count is kept in examples/.data/tour.db.`);
    console.log('The latest runs, from a nested list:', state.history?.recent);
  } finally {
    untie(state);
  }
}
