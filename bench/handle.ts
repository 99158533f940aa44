import { once } from 'node:events';
import { appendFileSync, closeSync, createReadStream, openSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface, type Interface } from 'node:readline';
import { StringDecoder } from 'node:string_decoder';
import { TieStdHandle, tie, untie } from '@perltie/tie-std-handle';
import { isolate, printTable } from './isolate.js';
import { peakMegabytes } from './peak-memory.js';
import { inScratchFolder } from './scratch.js';

const MB = 1_000_000;
const ROUNDS = 3;
/** Node's default for a file stream, and two more: which is fastest depends on the text. */
const CHUNK_SIZES = [65536, 16384, 262144];
const ASCII = '192.0.2.7 - - [12/Mar/2024:10:15:32 +0000] "GET /index.html" 200 5120\n';

interface Reading {
  lines: number;
  /** Without separators, which node:readline drops. */
  characters: number;
  milliseconds: number;
  peakMegabytes: number;
}

type Reader = 'handle' | 'events' | 'iterator' | 'split';
type OnLine = (length: number) => void;

type Subject = [reader: Reader, path: string, chunkSize?: number];

const nodeLines = (path: string, highWaterMark?: number): Interface =>
  createInterface({ input: createReadStream(path, { highWaterMark }), crlfDelay: Infinity });

const readers = {
  handle(path: string, onLine: OnLine): void {
    const file = tie(TieStdHandle, '<', path);
    for (const line of file) onLine(line.length - 1);
    untie(file);
  },
  async events(path: string, onLine: OnLine, chunkSize?: number): Promise<void> {
    await once(
      nodeLines(path, chunkSize).on('line', (line) => onLine(line.length)),
      'close',
    );
  },
  async iterator(path: string, onLine: OnLine, chunkSize?: number): Promise<void> {
    for await (const line of nodeLines(path, chunkSize)) onLine(line.length);
  },
  split(path: string, onLine: OnLine, chunkSize: number = CHUNK_SIZES[0]): void {
    const [fd, chunk, decoder] = [openSync(path, 'r'), Buffer.alloc(chunkSize), new StringDecoder()];
    for (let rest = '', count; (count = readSync(fd, chunk));) {
      const lines = decoder.write(chunk.subarray(0, count)).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop()!;
      for (const line of lines) onLine(line.length);
    }
    closeSync(fd);
  },
};

const PEERS: [name: string, reader: Reader, chunkSizes: number[]][] = [
  ['node:readline (events)', 'events', CHUNK_SIZES],
  ['node:readline (for await)', 'iterator', CHUNK_SIZES],
  ['a bare loop of readSync and split', 'split', CHUNK_SIZES],
];

/** Reads a file by line. Runs in a process of its own. */
export async function readLines(...[reader, path, chunkSize]: Subject): Promise<Reading> {
  let [lines, characters] = [0, 0];
  const start = performance.now();
  const onLine: OnLine = (length) => {
    lines++;
    characters += length;
  };
  await readers[reader](path, onLine, chunkSize);
  const milliseconds = performance.now() - start;
  return { lines, characters, milliseconds, peakMegabytes: peakMegabytes() };
}

const run = (...subject: Subject): Reading => isolate(import.meta.url, 'readLines', ...subject);
const faster = (a: Reading, b: Reading): Reading => (a.milliseconds < b.milliseconds ? a : b);

/** The fastest run of each subject. They take turns, so a busy moment does not fall on one alone. */
function race(...subjects: Subject[]): Reading[] {
  const rounds = Array.from({ length: ROUNDS }, () => subjects.map((subject) => run(...subject)));
  return subjects.map((_, index) => rounds.map((round) => round[index]).reduce(faster));
}

function fill(path: string, piece: string, megabytes: number): string {
  const block = Buffer.from(piece.repeat(Math.round(MB / Buffer.byteLength(piece))));
  writeFileSync(path, '');
  for (let count = 0; count < megabytes; count++) appendFileSync(path, block);
  return path;
}

function row(name: string, measured: number, reference: number, unit: string): string[] {
  return [name, `${measured.toFixed(0)} ${unit}`, `${reference.toFixed(0)} ${unit}`, (measured / reference).toFixed(2)];
}

function speedRows(path: string): string[][] {
  const samples = { ASCII, accented: 'Grüße aus Köln, 東京 und São Paulo: zwölf Stück für 9 €\n', short: '1234567\n' };
  return Object.entries(samples).flatMap(([name, line]) => {
    fill(path, line, 50);
    const subjects = PEERS.flatMap(([, reader, sizes]) => sizes.map((size): Subject => [reader, path, size]));
    const [handle, ...others] = race(['handle', path], ...subjects);
    return PEERS.map(([rival, reader]) => {
      const other = others.filter((_, index) => subjects[index][0] === reader).reduce(faster);
      if (other.lines !== handle.lines || other.characters !== handle.characters) {
        throw new Error(`The readers disagree about the ${name} lines`);
      }
      return row(`50 MB of ${name} lines, against ${rival}`, handle.milliseconds, other.milliseconds, 'ms');
    });
  });
}

function memoryRow(path: string): string[] {
  const [large, small] = [1000, 100].map((megabytes) => run('handle', fill(path, ASCII, megabytes)).peakMegabytes);
  return row('Peak memory on 1 GB, against 100 MB (constant is 1)', large, small, 'MB');
}

function longLineRow(path: string): string[] {
  const paths = [100, 25].map((megabytes) => fill(`${path}${megabytes}`, 'x', megabytes));
  const [long, short] = race(['handle', paths[0]], ['handle', paths[1]]);
  return row('One line of 100 MB, against 25 MB (linear is 4)', long.milliseconds, short.milliseconds, 'ms');
}

/** Measures reading by line with TieStdHandle. */
export default async function benchHandle(): Promise<void> {
  inScratchFolder((folder) => {
    const path = join(folder, 'lines');
    const rows = [...speedRows(path), memoryRow(path), longLineRow(path)];
    printTable('Reading lines with TieStdHandle', ['case', 'measured', 'reference', 'ratio'], rows);
  });
}
