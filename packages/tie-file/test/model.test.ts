// Random changes to a tied file and to a plain array. The lines vary in size, so that changes span and split blocks.
import { readFileSync, writeFileSync } from 'node:fs';
import { TieFile, assign, tie, tied, untie } from '@perltie/tie-file';
import fc from 'fast-check';
import _ from 'lodash';
import { expect, test } from 'vitest';
import { runs } from '../../../test/support/runs.js';
import { fileWith, numbered, opened, textOf } from './files.js';

const line = fc.oneof(
  fc.constantFrom('', 'a', 'b', 'é€😀', 'x\ry', '\u0a0d\u0100'),
  fc.nat(9000).map((size) => 'w'.repeat(size)),
);
const some = fc.oneof(
  { weight: 6, arbitrary: fc.array(line, { maxLength: 4 }) },
  fc.nat(1500).map((count) => numbered(count)),
);
const place = fc.oneof(fc.integer({ min: -4, max: 8 }), fc.integer({ min: -1500, max: 1500 }));
const index = fc.oneof(fc.nat(8), fc.nat(1500));
const step = (name, ...args) => fc.tuple(fc.constant(name), ...args);

const actions = {
  read: (a, i) => [a[i], i in a, a.at(-i)],
  store: (a, i, value) => (a[i] = value),
  remove: (a, i) => delete a[i],
  resize: (a, size) => (a.length = size),
  push: (a, values) => a.push(...values),
  unshift: (a, values) => a.unshift(...values),
  pop: (a) => a.pop(),
  shift: (a) => a.shift(),
  splice: (a, start, count, values) => a.splice(start, count, ...values),
  sort: (a) => void a.sort(),
  reverse: (a) => void a.reverse(),
  fill: (a, value, from, to) => void a.fill(value, from, to),
  copyWithin: (a, to, from) => void a.copyWithin(to, from),
  pull: (a, value) => void _.pull(a, a.length < 100 ? value : 'none'),
  nativeUnshift: (a, value) => Array.prototype.unshift.call(a, value, value),
  assign: (a, values) => void (tied(a) ? assign(a, values) : a.splice(0, a.length, ...values)),
  flush: (a) => tied(a)?.flush(),
};

const steps = fc.array(
  fc.oneof(
    step('read', index),
    step('store', index, line),
    step('remove', index),
    step('resize', index),
    ...['push', 'unshift', 'assign'].map((name) => step(name, some)),
    ...['pop', 'shift', 'sort', 'reverse', 'flush', 'flush'].map((name) => step(name)),
    { weight: 3, arbitrary: step('splice', place, index, some) },
    step('fill', line, place, place),
    step('copyWithin', place, place),
    step('pull', line),
    step('nativeUnshift', line),
  ),
  { maxLength: 20, size: 'max' },
);

test.each([
  ['LF', '\n', {}, (text) => Buffer.from(text)],
  ['CRLF and a mark', '\r\n', {}, (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16BE', '\r\n', {}, (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['a long separator', '--8<--', { separator: '--8<--' }, (text) => Buffer.from(text)],
])('behaves as a plain array, with %s', (_name, end, options, encode) => {
  const path = fileWith('');
  const bytesOf = (lines) => encode(lines.map((text) => text + end).join(''));
  const property = fc.property(some, some, steps, (first, second, program) => {
    let model = ['first', ...first, ...second];
    writeFileSync(path, bytesOf(model));
    const lines = tie(TieFile, path, options);
    for (const [name, ...args] of program) {
      expect(actions[name](lines, ...args)).toEqual(actions[name](model, ...args));
      // A file has no holes.
      model = Array.from(model, (text) => text ?? '');
      if (name === 'flush') expect(readFileSync(path).equals(bytesOf(model))).toBe(true);
    }
    expect([...lines]).toEqual(model);
    untie(lines);
    expect(readFileSync(path).equals(bytesOf(model))).toBe(true);
  });
  fc.assert(property, { numRuns: runs(40) });
});

test('keeps the bytes of every line that is not touched, and reads back what it saved', () => {
  const record = fc.tuple(
    fc.constantFrom('', 'a', '\xff', '\xc3\xa9', '\xc3', 'w'.repeat(5000)),
    fc.constantFrom('\n', '\r\n'),
  );
  const edit = fc.tuple(fc.constantFrom('store', 'insert', 'flush'), fc.nat(30));
  const path = fileWith('');
  const property = fc.property(fc.array(record, { maxLength: 30, size: 'max' }), fc.array(edit), (records, edits) => {
    const textOfRecords = () => records.map((parts) => parts.join('')).join('');
    records = [['first', '\r\n'], ...records];
    writeFileSync(path, textOfRecords(), 'latin1');
    const usual = records.filter(([, end]) => end === '\n').length > records.length / 2 ? '\n' : '\r\n';
    const lines = tie(TieFile, path);
    for (const [kind, number] of edits) {
      const at = number % records.length;
      if (kind === 'flush') tied(lines).flush();
      else if (kind === 'store') records[at] = [(lines[at] = 'stored'), records[at][1]];
      else records.splice(at + 1, lines.splice(at + 1, 0, 'new').length, ['new', usual]);
    }
    untie(lines);
    expect(readFileSync(path, 'latin1')).toBe(textOfRecords());
  });
  fc.assert(property, { numRuns: runs(100) });
});

test('changes that outgrow the cache and the memory of the spool all arrive, in any order', () => {
  const model = numbered(24_000, 'é'.repeat(500));
  const { lines, saved } = opened(textOf(model));
  for (const array of [lines, model]) {
    for (let i = array.length - 1; i >= 0; i--) array[i] = `> ${array[i]}`;
    for (let i = 0; i < 6000; i++) {
      const at = (i * 7919) % array.length;
      if (i % 3) array[at] += 'x'.repeat(i % 2000);
      else array.splice(at, i % 5, 'new');
    }
  }
  expect(model.findIndex((text, i) => lines[i] !== text)).toBe(-1);
  expect(saved() === textOf(model)).toBe(true);
});

test('works as a queue, with changes at both ends in turn', () => {
  const model = numbered(20_000);
  const { lines, saved } = opened(textOf(model));
  const turn = (a, i) => [a.push(a.shift()), i % 7 || a.unshift(a.pop(), 'new'), a[(i * 7919) % a.length]].join();
  for (let i = 0; i < 5000; i++) expect(turn(lines, i)).toBe(turn(model, i));
  expect(saved() === textOf(model)).toBe(true);
});

test('takes more lines at once than a call can take arguments', () => {
  const model = numbered(300_000);
  const { lines, saved } = opened('old\n');
  assign(lines, model);
  lines.reverse();
  expect(saved() === textOf(model.reverse())).toBe(true);
});
