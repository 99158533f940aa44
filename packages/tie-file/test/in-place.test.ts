import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { TieFile, tie, tied, untie } from '@perltie/tie-file';
import { expect, test } from 'vitest';
import { IN_PACKAGE, command, fileWith, numbered, opened, run, textOf, withCode } from './files.js';

const read = (path) => fs.readFileSync(path, 'utf8');
const isRoot = process.getuid() === 0;
const EDIT = `lines[0] = 'b'; try { untie(lines); } catch (error) { console.log(error.code, error.message); tied(lines).reload(); }`;
const UNPRIVILEGED = isRoot ? 'process.setgid(65534); process.setuid(65534);' : '';

/** Checks that an edit is refused with advice, and that following the advice works. */
function expectCure(path, code, edit) {
  const refusal = edit({});
  expect(refusal).toMatch(new RegExp(`^${code} Cannot save '${path}'.*inPlace`));
  expect(refusal).not.toContain('.perltie');
  expect([edit({ inPlace: true }), fs.readdirSync(dirname(path)).filter((name) => name[0] === '.')]).toEqual(['', []]);
}

test.each(
  [
    ['hard links', 'HARD_LINKED', true, 0o777, (path) => fs.linkSync(path, `${path}.twin`)],
    ['a folder that may not be written', 'EACCES', true, 0o555, () => {}],
    ['another owner', 'OWNER_NOT_KEPT', isRoot, 0o777, () => {}],
  ].filter(([, , possible]) => possible),
)('inPlace serves a file with %s', (_, code, _possible, folderMode, prepare) => {
  const path = fileWith('a\nz\n');
  fs.chmodSync(path, 0o666);
  prepare(path);
  fs.chmodSync(dirname(path), folderMode);
  const { ino, uid, mode } = fs.statSync(path);
  try {
    expectCure(path, code, (options) => run(path, UNPRIVILEGED + EDIT, options).stdout);
  } finally {
    fs.chmodSync(dirname(path), 0o700);
  }
  expect([read(path), fs.statSync(path)]).toMatchObject(['b\nz\n', { ino, uid, mode }]);
});

const mayMount =
  spawnSync('unshare', ['-rm', 'mount', '--bind', import.meta.filename, import.meta.filename]).status === 0;

test.runIf(mayMount)('inPlace serves a mount point', () => {
  const [source, path] = [fileWith('a\n'), fileWith('')];
  const mounted = ['-rm', 'sh', '-c', 'mount --bind "$1" "$2"; shift 2; exec "$@"', 'sh', source, path];
  const edit = (options) =>
    spawnSync('unshare', [...mounted, process.execPath, ...command(path, EDIT, options)], IN_PACKAGE).stdout;
  expectCure(path, 'EBUSY', edit);
  expect(read(source)).toBe('b\n');
});

test('a program that holds the file open to append goes on writing to it', () => {
  const { path, lines, saved } = opened('a\nb\n', { inPlace: true });
  const log = fs.openSync(path, 'a');
  lines.shift();
  saved();
  fs.writeSync(log, 'later\n');
  fs.closeSync(log);
  expect(read(path)).toBe('b\nlater\n');
});

test('a line that is appended in the middle of the write is kept', () => {
  const path = fileWith('a\nb\n');
  const program = `
    const { writeSync } = fs;
    fs.writeSync = (...args) => {
      if (args[4] === 0) fs.appendFileSync(path, 'theirs\\n');
      return writeSync(...args);
    };
    (await import('node:module')).syncBuiltinESMExports();
    lines.shift(); tied(lines).flush();
    lines.shift(); try { tied(lines).flush(); } catch (error) { console.log(error.code); tied(lines).reload(); }`;
  expect([run(path, program, { inPlace: true }).stdout, read(path)]).toEqual(['CONFLICT\n', 'b\ntheirs\n']);
});

test('a large file grows and shrinks, and is read rightly afterwards', () => {
  const model = numbered(40_000);
  const { lines, saved } = opened(textOf(model), { inPlace: true });
  for (const change of [(a) => a.unshift(...numbered(9000, 'top')), (a) => a.splice(5, 30_000), (a) => a.splice(0)]) {
    expect(change(lines)).toEqual(change(model));
    expect(saved() === textOf(model) && textOf(lines) === textOf(model)).toBe(true);
  }
});

test.runIf(mayMount)(
  'a disk that has room for the copy alone leaves the old contents, and the save can be repeated',
  () => {
    const path = fileWith('');
    const program = `
    lines.unshift('x'.repeat(40_000));
    try { tied(lines).flush(); } catch (error) { console.log(error.code, fs.readFileSync(path, 'utf8')); }
    lines[0] = 'fits'; untie(lines);
    console.log(fs.readFileSync(path, 'utf8'), fs.readdirSync(${JSON.stringify(dirname(path))}));`;
    const small = [
      '-rm',
      'sh',
      '-c',
      'mount -t tmpfs -o size=64k none "$1"; printf old > "$2"; shift 2; exec "$@"',
      'sh',
    ];
    const node = [process.execPath, ...command(path, program, { inPlace: true })];
    const { stdout, stderr } = spawnSync('unshare', [...small, dirname(path), path, ...node], IN_PACKAGE);
    expect(stderr + stdout).toBe("ENOSPC old\nfits\nold [ 'file.txt' ]\n");
  },
);

test('two names of one file share a lock', async () => {
  const { path, file } = opened('a\n', { inPlace: true });
  fs.linkSync(path, `${path}.twin`);
  const twin = tie(TieFile, `${path}.twin`, { inPlace: true });
  file.transaction(() => expect(() => tied(twin).transaction(() => {})).toThrow(withCode('LOCKED')));
  untie(twin);
});
