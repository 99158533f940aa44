import { TieDefaultHash } from '@perltie/tie-default-hash';
import { TieReadonly } from '@perltie/tie-readonly';
import { TieWatch, local, tie } from '@perltie/tie-watch';

export function showStacking(): void {
  const byDrink = tie(TieDefaultHash, (): string[] => []);
  const orders = tie(TieWatch, byDrink, (change) => console.log('  changed:', JSON.stringify(change)));
  const board = tie(TieReadonly, orders);

  orders.tea.push('table 4');
  console.log('waiting for coffee:', board.coffee.length);
  {
    using _rush = local(orders, 'coffee', ['table 1']);
    console.log('inside the block:', board);
  }
  console.log('after it:', board);
  try {
    // The type forbids this too, so it takes a detour.
    Array.prototype.pop.call(board.tea);
  } catch (error) {
    console.log('writing:', (error as Error).message);
  }
}
