/** One byte: a literal, `?` or a set. `undefined` stands for `*`. */
type Step = ((byte: string) => boolean) | undefined;

const STEP = /\[([!^]?)((?![!^]\])(?:\\.|[^\\])(?:\\.|[^\\\]])*)\]|\\?./gs;
const RANGE = /\\?(.)(?:-\\?(.))?/gs;

/** Text with one character for each of its bytes. httpd matches and sorts names by those. */
export const asBytes = (text: string): string => (/[^ -~]/.test(text) ? Buffer.from(text).toString('latin1') : text);

/** Whether httpd takes this for a pattern. In any other name, a backslash is an ordinary character. */
export const hasWildcard = (text: string): boolean => /[*?]|^[^[]*\[.*\]/s.test(text.replace(/\\./gs, ''));

function toStep([step, negated, set]: (string | undefined)[]): Step {
  if (step === '*') return undefined;
  if (step === '?') return () => true;
  if (set === undefined) return (byte) => byte === step!.at(-1);
  const ranges = [...set.matchAll(RANGE)];
  return (byte) => ranges.some(([, low, high = low]) => low <= byte && byte <= high) === !negated;
}

/** Makes a test of whether the whole of a text matches `*`, `?`, `[a-c]` and `[!a]`. */
export function compileWildcard(pattern: string): (text: string) => boolean {
  const steps = Array.from(asBytes(pattern).matchAll(STEP), toStep);
  // Going back to the last `*` is enough. A RegExp would go back to each, and take years over `*a*a*a*a*a*a*a*b`.
  return (text) => {
    const bytes = asBytes(text);
    let next = 0;
    let afterStar = -1;
    let retry = 0;
    for (let at = 0; at < bytes.length;) {
      if (next < steps.length && !steps[next]) {
        afterStar = ++next;
        retry = at;
      } else if (steps[next]?.(bytes[at])) {
        next++;
        at++;
      } else if (afterStar >= 0) {
        next = afterStar;
        at = ++retry;
      } else {
        return false;
      }
    }
    while (next < steps.length && !steps[next]) next++;
    return next === steps.length;
  };
}
