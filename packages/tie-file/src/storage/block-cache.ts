import type { Buffer } from 'node:buffer';
import type { Format, Lines } from '../text/format.js';
import { BLOCK, type Extent, type FileIndex } from './file-index.js';
import type { Spool, Ticket } from './spool.js';

/**
 * Roughly how many bytes of the file are kept as strings. It grows only when lines are wanted again: in a single pass,
 * more would just be more for the garbage collector to move.
 */
const CAPACITY = { least: 2 ** 16, most: 2 ** 20 };

/** Some lines in a row. They are in the file, or in the spool, or else only in the cache. */
export class Block {
  count: number;
  /** Roughly the size in bytes. */
  size: number;
  /** The index of its first line, when the block was last found. */
  first = 0;
  /** Where it is in the file, if it has not changed. */
  extent: Extent | undefined;
  ticket: Ticket | undefined;
  /** Its contents, while it is in the cache. */
  lines: Lines | undefined;
  wasCached: boolean = false;

  constructor(count: number, size: number, extent?: Extent) {
    this.count = count;
    this.size = size;
    this.extent = extent;
  }
}

/** Keeps the lines of the blocks that were last loaded, and moves changed ones to the spool as they leave. */
export class BlockCache {
  readonly #format: Format;
  readonly #index: FileIndex;
  readonly #spool: Spool;
  /** The room that each block was counted for, oldest first. */
  readonly #rooms = new Map<Block, number>();
  #used = 0;
  #capacity = CAPACITY.least;

  constructor(format: Format, index: FileIndex, spool: Spool) {
    this.#format = format;
    this.#index = index;
    this.#spool = spool;
  }

  linesOf(block: Block): Lines {
    return block.lines ?? this.add(block, this.#format.parse(this.bytesOf(block)));
  }

  bytesOf({ extent, ticket, lines }: Block): Buffer {
    if (extent) return this.#index.read(extent);
    return ticket ? this.#spool.get(ticket) : this.#format.serialize(lines!);
  }

  add(block: Block, lines: Lines): Lines {
    if (block.wasCached) this.#capacity = Math.min(this.#capacity + BLOCK.size, CAPACITY.most);
    block.wasCached = true;
    for (const oldest of this.#rooms.keys()) {
      if (this.#used < this.#capacity) break;
      if (!oldest.extent) oldest.ticket ??= this.#spool.put(this.bytesOf(oldest));
      this.#drop(oldest);
    }
    const room = Math.max(block.size, BLOCK.size);
    this.#rooms.set(block, room);
    this.#used += room;
    return (block.lines = lines);
  }

  /** Notes that the block no longer matches what the file or the spool has. */
  changed(block: Block): void {
    if (block.ticket) this.#spool.release(block.ticket);
    block.extent = block.ticket = undefined;
  }

  remove(block: Block): void {
    this.changed(block);
    this.#drop(block);
  }

  #drop(block: Block): void {
    this.#used -= this.#rooms.get(block) ?? 0;
    this.#rooms.delete(block);
    block.lines = undefined;
  }
}
