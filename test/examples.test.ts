import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clear, tie } from '@perltie/tie-hash';
import { beforeEach, describe, expect, test } from 'vitest';
import { Directory } from '../examples/directory.js';
import { scratch } from './support/scratch.js';

let outer, inner;
beforeEach(() => {
  outer = scratch();
  mkdirSync((inner = join(outer, 'inner')));
  writeFileSync(join(outer, 'secret'), 'outside');
  writeFileSync(join(inner, 'a.txt'), 'inside');
});

describe('the directory hash', () => {
  test('is read-only unless asked', () => {
    const files = tie(Directory, inner);
    expect(() => (files.b = 'x')).toThrow(/read-only/);
    expect(() => clear(files)).toThrow(/read-only/);
    expect(files).toEqual({ 'a.txt': 'inside' });
    const writable = tie(Directory, inner, { writable: true });
    expect(() => (writable['a.txt'] = undefined)).toThrow(TypeError);
    writable.b = writable['a.txt'];
    writable.b += '!';
    delete writable['a.txt'];
    expect(files).toEqual({ b: 'inside!' });
  });

  test('never reaches outside', () => {
    symlinkSync(join(outer, 'secret'), join(inner, 'link'));
    symlinkSync(join(outer, 'new'), join(inner, 'dangling'));
    const files = tie(Directory, inner, { writable: true });
    for (const key of ['../secret', join(outer, 'secret'), '..', '.', '', 'a.txt/', 'a\0', 'link', 'dangling']) {
      expect([files[key], key in files]).toEqual([undefined, false]);
      expect(() => (files[key] = 'changed')).toThrow(/not a plain file name|EEXIST/);
      delete files[key];
    }
    expect(readdirSync(outer).sort()).toEqual(['inner', 'secret']);
    expect(readFileSync(join(outer, 'secret'), 'utf8')).toBe('outside');
  });
});

describe('the tour', () => {
  const tour = (...args) =>
    spawnSync(process.execPath, ['--import', 'tsx', 'examples/tour.ts', ...args], {
      cwd: join(import.meta.dirname, '..'),
      env: { ...process.env, INIT_CWD: inner, TSX_TSCONFIG_PATH: 'tsconfig.sources.json', NO_COLOR: '1' },
      encoding: 'utf8',
    });

  test('makes every stop', () => {
    const { status, stdout, stderr } = tour();
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout.match(/^== /gm)).toHaveLength(8);
    expect(stdout).toContain('Cannot change tea[0]: it is read-only');
    expect(stdout).toContain('orders.json: { "tea": [ "table 4", "table 7" ], "coffee": [ "table 2" ] }');
    expect(stdout).toContain('LICENSE begins: MIT License');
    expect(stdout).toContain("[ 'camel', 'llama', 'ox   ' ]");
    expect(stdout).toContain(
      JSON.stringify('127.0.0.1 localhost # checked\r\n10.0.0.8 printer\r\n10.0.0.9 scanner\r\n'),
    );
  });

  test("prints the user's file as JSON, or says what is wrong with it", () => {
    writeFileSync(join(inner, 'good.conf'), '<Directory /a>\nOptions None\n</Directory>\n');
    writeFileSync(join(inner, 'bad.conf'), '<Directory /a>\n');
    expect(JSON.parse(tour('good.conf').stdout)).toEqual({ Directory: { '/a': { Options: 'None' } } });
    expect(tour('bad.conf')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/bad\.conf:\d+:\d+.*Directory/),
    });
    expect(tour('none.conf')).toMatchObject({ status: 1, stderr: expect.stringContaining('none.conf') });
  });

  test('with --resolve, prints the whole server', () => {
    writeFileSync(join(inner, 'main.conf'), 'Include site.conf\n');
    writeFileSync(join(inner, 'site.conf'), '<VirtualHost *:80>\nErrorLog ${PERLTIE_LOGS}/error.log\n</VirtualHost>\n');
    expect(tour('--resolve', 'main.conf')).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/site\.conf:2:10/),
    });
    writeFileSync(join(inner, 'envvars'), 'export PERLTIE_LOGS=/logs\n');
    const { stdout, stderr } = tour('--resolve', 'main.conf');
    expect([JSON.parse(stdout), stderr]).toEqual([{ VirtualHost: { '*:80': { ErrorLog: '/logs/error.log' } } }, '']);
    expect(tour('none.conf', '--resolve')).toMatchObject({ status: 1, stderr: expect.stringContaining('none.conf') });
    expect(tour('--resolve')).toMatchObject({ status: 1, stderr: expect.stringContaining('Usage') });
  });
});
