// The script of the page that the browser test visits.
import { TieStdArray } from '@perltie/compat/array';
import { ConfigGeneric, ConfigTieWrapper } from '@perltie/compat/config';
import { TieExtraHash, tie, tied } from '@perltie/compat/hash';
import { TieStdScalar } from '@perltie/compat/scalar';
import { tieHandle } from '@perltie/tie-handle';
import { StoredHash } from '../../../examples/local-storage.js';

const settings = tie(StoredHash<number>, localStorage, 'settings.');
settings.visits = (settings.visits ?? 0) + 1;

const array = tie(TieStdArray, [3, 1]);
array.push(2);

const scalar = tie(TieStdScalar, 1);
scalar.value++;

let printed = '';
tieHandle({
  WRITE(bytes, length, offset) {
    printed += new TextDecoder().decode(bytes.subarray(offset, offset + length));
    return length;
  },
}).printf('%s %05.1f', 'é', 2.5);

const windows1252 = Uint8Array.from('ServerName caf\xe9\x80', (character) => character.charCodeAt(0));
const config = tie(ConfigTieWrapper, { config: new ConfigGeneric().parse(windows1252) });

const passing = tie(TieExtraHash);
{
  using _held = passing;
}

const hash = Object.assign(tie(TieExtraHash), { a: 1 });
const untied = tied(passing) === undefined;
document.body.textContent = JSON.stringify({ settings, hash, array: array.sort(), scalar, printed, config, untied });
