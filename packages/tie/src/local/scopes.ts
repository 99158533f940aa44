import type { Change } from './changes.js';

/** Other installed versions read these fields, so they never change. */
interface Scope extends Change {
  ended: boolean;
}

/** The scopes of a target that are yet to be undone, oldest first. Every installed copy of this package shares them. */
function scopesOf(target: object): Scope[] {
  const shared = globalThis as Record<symbol, WeakMap<object, Scope[]>>;
  const all = (shared[Symbol.for('perltie.local')] ??= new WeakMap());
  if (!all.has(target)) all.set(target, []);
  return all.get(target)!;
}

const overlap = ({ keys }: Change, { keys: others }: Change): boolean =>
  !keys || !others || keys.some((key) => others.includes(key));

/** Undoes each scope that has ended, unless a later one overlaps it. */
function undoEnded(scopes: Scope[]): void {
  for (let index = scopes.length - 1; index >= 0; index--) {
    const scope = scopes[index];
    if (!scope.ended || scopes.slice(index + 1).some((later) => overlap(scope, later))) continue;
    // Off the list first, so that an undo that throws holds up no other scope.
    scopes.splice(index, 1);
    scope.undo();
  }
}

/**
 * Returns the function that ends a change's scope. Changes that overlap can be undone only from the last to the first,
 * so a scope that ends early, as one of two async tasks may, waits for the later ones.
 */
export function openScope(target: object, change: Change): () => void {
  const scopes = scopesOf(target);
  let undone = false;
  const scope: Scope = {
    keys: change.keys,
    ended: false,
    undo() {
      change.undo();
      undone = true;
    },
  };
  scopes.push(scope);
  return () => {
    if (undone) return;
    // An undo that threw can be tried again.
    if (!scopes.includes(scope)) scopes.push(scope);
    scope.ended = true;
    undoEnded(scopes);
  };
}
