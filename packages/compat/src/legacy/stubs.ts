import { TieError } from '@perltie/tie';

/** Throws Perl's complaint about a method that a subclass should have defined. */
export function complain(className: string, hook: string): never {
  throw new TieError('MISSING_HOOK', `${className} doesn't define ${hook === 'EXISTS' ? 'an' : 'a'} ${hook} method`);
}

/** Marks hooks that only complain, so that listing and the like work round them as they do round a missing one. */
export function markStubs(...hooks: object[]): void {
  for (const hook of hooks) Object.assign(hook, { stub: true });
}
