import { Command, type ParseOptionsResult } from 'commander';

/** The file and the name come before the text. */
const LEADING_OPERANDS = 2;

/**
 * A command whose last operands are text, so that `-Indexes` is no flag.
 * A word with two dashes is still one, or else a misspelt `--host` would be written into the config.
 */
export class TextCommand extends Command {
  override parseOptions(args: string[]): ParseOptionsResult {
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    // From the first unknown flag on, Commander lists the operands as unknown too.
    const { operands, unknown } = super.parseOptions(args.slice(0, end));
    if (operands.length < LEADING_OPERANDS && unknown.length > 0) return { operands, unknown };
    return {
      operands: [...operands, ...unknown, ...args.slice(end + 1)],
      unknown: unknown.filter((word) => word.startsWith('--')),
    };
  }
}
