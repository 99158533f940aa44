// Random changes, transactions and edits by another program, against the text that plain data would have.
import { readFileSync, writeFileSync } from 'node:fs';
import { TieJsonFile, snapshot, tie, tied, untie } from '@perltie/tie-json-file';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { fileWith } from './files.js';

const key = fc.constantFrom('a', 'b', 'c');
const { object } = fc.letrec((link) => ({
  value: fc.oneof({ maxDepth: 2 }, fc.nat(2), link('object'), fc.array(link('value'), { maxLength: 3 })),
  object: fc.dictionary(key, link('value'), { noNullPrototype: true }),
}));
const edit = fc.tuple(fc.array(fc.nat(3), { maxLength: 3 }), fc.constantFrom('add', 'drop', 'turn'), key, object);
const step = fc.tuple(fc.constantFrom('plain', 'commit', 'fail', 'theirs'), fc.array(edit, { maxLength: 4 }));

function apply(data, edits) {
  for (const [way, kind, key, value] of edits) {
    let part = data;
    for (const choice of way) part = Object.values(part).filter((member) => typeof member === 'object')[choice] ?? part;
    const copy = JSON.parse(JSON.stringify(value));
    if (!Array.isArray(part)) {
      if (kind !== 'add') delete part[key];
      if (kind !== 'drop') part[key] = copy;
    } else if (kind === 'add') part.push(copy);
    else if (kind === 'drop') part.shift();
    else part.reverse();
  }
}

test('the data, its snapshot and the file agree with plain data', () => {
  const path = fileWith('');
  const property = fc.property(object, fc.array(step, { maxLength: 6 }), (first, steps) => {
    const model = JSON.parse(JSON.stringify({ first }));
    writeFileSync(path, JSON.stringify(model));
    const data = tie(TieJsonFile, path);
    const file = tied(data);
    for (const [kind, edits] of steps) {
      if (kind !== 'fail') apply(model, edits);
      if (kind === 'plain') apply(data, edits);
      else if (kind === 'commit') file.transaction(() => apply(data, edits));
      else if (kind === 'fail')
        expect(() => file.transaction(() => (apply(data, edits), JSON.parse('')))).toThrow(SyntaxError);
      else {
        file.flush();
        writeFileSync(path, JSON.stringify(model));
        file.transaction(() => {});
      }
      expect([data, snapshot(data)].map((each) => JSON.stringify(each))).toEqual(Array(2).fill(JSON.stringify(model)));
    }
    untie(data);
    expect(JSON.stringify(JSON.parse(readFileSync(path, 'utf8')))).toBe(JSON.stringify(model));
  });
  fc.assert(property, { numRuns: runs(50) });
});
