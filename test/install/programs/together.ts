// Run where every standalone tarball is installed, so each import below comes with its own copy of the core.
import { ConfigGeneric } from '@perltie/config-generic';
import { ConfigTieWrapper } from '@perltie/config-tie-wrapper';
import { tie, tied, untie } from '@perltie/tie';
import { TieDbFile } from '@perltie/tie-db-file';
import { TieDefaultHash } from '@perltie/tie-default-hash';
import { TieExtraHash } from '@perltie/tie-extra-hash';
import { tieHandle } from '@perltie/tie-handle';
import { assign, clear, each } from '@perltie/tie-hash';
import { TieReadonly } from '@perltie/tie-readonly';
import { TieStdArray } from '@perltie/tie-std-array';
import { TieStdHandle } from '@perltie/tie-std-handle';
import { TieStdHash, tie as tieOfHashes } from '@perltie/tie-std-hash';
import { TieStdScalar } from '@perltie/tie-std-scalar';
import { TieWatch } from '@perltie/tie-watch';

console.log(tie === tieOfHashes); // false

export const hash = tie(TieStdHash<number>, { a: 1 });
export const array = tieOfHashes(TieStdArray<number>, [2, 1]);
export const scalar = tieOfHashes(TieStdScalar<number>, 1);
console.log(tied(hash) instanceof TieStdHash, array.sort().join(), ++scalar.value); // true 1,2 2

assign(hash, { b: 2 });
console.log(JSON.stringify([...each(hash)])); // [["b",2]]

const extra = tie(TieExtraHash<number>);
extra.a = 1;
clear(extra);
untie(extra);
console.log(tied(extra)); // undefined

const db = tie(TieDbFile, 'together.db');
db.saved = { hash, array };
console.log(JSON.stringify(db)); // {"saved":{"hash":{"b":2},"array":[1,2]}}
untie(db);

const out = tie(TieStdHandle, '>', 'together.txt');
out.print('a,b,c');
untie(out);
const input = tie(TieStdHandle, '<', 'together.txt');
const again = tieHandle(tied(input));
again.inputSeparator = ',';
console.log(again.readline(), input.readline()); // a, b,

const config = new ConfigGeneric().parse('Port 80\n<Site a>\nRoot /a\n</Site>\n');
console.log(JSON.stringify(tie(ConfigTieWrapper, { config }))); // {"Port":"80","Site":{"a":{"Root":"/a"}}}

export const groups = tie(TieDefaultHash, (): number[] => []);
export const watched = tie(TieWatch, groups, (change) => console.log(change.type)); // set
export const view = tie(TieReadonly, watched);
export const dated = tie(TieReadonly, { list: [{ at: new Date() }] }).list;
watched.odd.push(1);
console.log(JSON.stringify(view)); // {"odd":[1]}
