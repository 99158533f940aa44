import type { Buffer } from 'node:buffer';
import { openSync, unlinkSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { followLinks, temporaryIn } from '@perltie/replace-file';
import { Descriptor } from './descriptor.js';

/** How many bytes are held in memory before the rest go to a temporary file. */
const MEMORY = 16 * 2 ** 20;

/** Stands for bytes that the spool holds: in memory, or at a place in its file. */
export type Ticket = { readonly held: Buffer } | { readonly place: number; readonly size: number };

/** Places come in few sizes, so that one that is free again soon fits other bytes. */
const roomFor = (size: number): number => 2 ** Math.ceil(Math.log2(size));

/** With no name, a file cannot be left behind. */
function namelessFileIn(folder: string): Descriptor {
  const path = temporaryIn(folder);
  const file = new Descriptor(openSync(path, 'wx+', 0o600));
  unlinkSync(path);
  return file;
}

/** Holds changed lines until they are saved, so that a change to every line of a huge file needs little memory. */
export class Spool {
  readonly #beside: string;
  #inMemory = 0;
  #file: Descriptor | undefined;
  #fileSize = 0;
  /** The free places in the file, by their size. */
  readonly #free = new Map<number, number[]>();

  /** The temporary file goes beside the one at `path` if it may, because the system's folder for them may itself be in memory. */
  constructor(path: string) {
    this.#beside = path;
  }

  put(bytes: Buffer): Ticket {
    const ticket = this.#inMemory + bytes.length > MEMORY && this.#write(bytes);
    if (ticket) return ticket;
    this.#inMemory += bytes.length;
    return { held: bytes };
  }

  get(ticket: Ticket): Buffer {
    return 'held' in ticket ? ticket.held : this.#file!.read(ticket.place, ticket.size);
  }

  release(ticket: Ticket): void {
    if ('held' in ticket) this.#inMemory -= ticket.held.length;
    else this.#freePlaces(ticket.size).push(ticket.place);
  }

  /** Releases every ticket. */
  clear(): void {
    this.#file?.close();
    this.#file = undefined;
    this.#inMemory = this.#fileSize = 0;
    this.#free.clear();
  }

  #freePlaces(size: number): number[] {
    const room = roomFor(size);
    if (!this.#free.has(room)) this.#free.set(room, []);
    return this.#free.get(room)!;
  }

  #write(bytes: Buffer): Ticket | undefined {
    const size = bytes.length;
    const free = this.#freePlaces(size);
    if (!free.length) {
      free.push(this.#fileSize);
      this.#fileSize += roomFor(size);
    }
    try {
      this.#file ??= this.#createFile();
      if (writeSync(this.#file.fd, bytes, 0, size, free.at(-1)) === size) return { place: free.pop()!, size };
    } catch {
      // Nothing is lost: the bytes stay in memory, and a disk that is still full is reported by the save.
    }
    return undefined;
  }

  #createFile(): Descriptor {
    try {
      return namelessFileIn(dirname(followLinks(this.#beside)));
    } catch {
      return namelessFileIn(tmpdir());
    }
  }
}
