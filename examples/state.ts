import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TieHistory, batch, snapshot, subscribe, tie, tied, untie } from '@perltie/tie-history';
import { TieJsonFile } from '@perltie/tie-json-file';
import { TieReadonly } from '@perltie/tie-readonly';

export function showState(): void {
  const folder = mkdtempSync(join(tmpdir(), 'perltie-'));
  const path = join(folder, 'orders.json');
  const file = tie(TieJsonFile, path, { defaults: { tea: ['table 4'], coffee: ['table 2'] } });
  const orders = tie(TieHistory, file);
  subscribe(orders, () => console.log('  changed:', snapshot(orders)));

  orders.tea.push('table 7');
  batch(orders, () => {
    orders.tea.shift();
    orders.coffee.push('table 4');
  });
  console.log('undoing the batch:');
  tied(orders).undo();

  try {
    // The type forbids this too, so it takes a detour.
    Array.prototype.shift.call(tie(TieReadonly, orders).tea);
  } catch (error) {
    console.log('writing to a read-only view:', (error as Error).message);
  }

  untie(file);
  console.log('orders.json:', readFileSync(path, 'utf8').replace(/\s+/g, ' '));
  rmSync(folder, { recursive: true });
}
