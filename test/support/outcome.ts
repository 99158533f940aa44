/** What a step gave, or the kind of error it threw, so that two sides can be compared either way. */
export function outcome(step: () => unknown) {
  try {
    return { value: step() };
  } catch (error) {
    return { error: (error as Error).name };
  }
}
