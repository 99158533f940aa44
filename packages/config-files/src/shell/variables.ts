import { UNKNOWN, type Maybe } from '../basics/facts.js';

/** Whether something happens: certainly, certainly not, or perhaps. */
export type Chance = Maybe<boolean>;

interface Variable {
  readonly value: Maybe<string> | undefined;
  readonly exported: Chance;
}

const merge = <Value>(old: Maybe<Value>, fresh: Maybe<Value>, chance: Chance): Maybe<Value> =>
  chance === true || old === fresh ? fresh : UNKNOWN;

/** The variables of a shell. They start as an environment, which is never changed. */
export class Variables {
  readonly #env: Readonly<Record<string, string | undefined>>;
  readonly #changed = new Map<string, Variable>();

  constructor(env: Readonly<Record<string, string | undefined>>) {
    this.#env = env;
  }

  get(name: string): Maybe<string> | undefined {
    return this.#find(name).value;
  }

  /** Whether a script has set it, or may have. */
  isChanged(name: string): boolean {
    return this.#changed.has(name);
  }

  /** The value that a program started from the shell would see. */
  exported(name: string): Maybe<string> | undefined {
    const { value, exported } = this.#find(name);
    return exported === false || value === undefined ? undefined : exported === true ? value : UNKNOWN;
  }

  /** Changes a variable, if the command that does so is run. */
  change(name: string, change: Partial<Variable>, runs: Chance): void {
    if (runs === false) return;
    const old = this.#find(name);
    const { value, exported } = { ...old, ...change };
    this.#changed.set(name, { value: merge(old.value, value, runs), exported: merge(old.exported, exported, runs) });
  }

  #find(name: string): Variable {
    const value = Object.hasOwn(this.#env, name) ? this.#env[name] : undefined;
    return this.#changed.get(name) ?? { value, exported: value !== undefined };
  }
}
