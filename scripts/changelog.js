// How Changesets words a changelog. Its own way puts a commit before each entry, and repeats "Updated dependencies" for
// each changeset. Plain JavaScript, as Changesets loads it.

export default {
  /** @type {(changeset: { summary: string }) => string} */
  getReleaseLine: ({ summary }) => `- ${summary.replaceAll('\n', '\n  ')}`,

  /** @type {(changesets: unknown, updated: { name: string, newVersion: string }[]) => string} */
  getDependencyReleaseLine: (_changesets, updated) =>
    updated.length ? `- Needs ${updated.map(({ name, newVersion }) => `${name} ${newVersion}`).join(', ')}.` : '',
};
