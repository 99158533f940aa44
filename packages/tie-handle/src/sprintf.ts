import { TieError } from '@perltie/tie';

// %[index$][flags][vector][width][.precision][size]conversion
const STAR = String.raw`\*(?:[1-9]\d*\$)?`;
const DIRECTIVE = new RegExp(
  String.raw`%(?:([1-9]\d*)\$)?([-+ 0#]*)(?:(${STAR})?(v)(0*))?(${STAR}|[1-9]\d*)?(?:\.(${STAR}|\d*))?` +
    '(hh|ll|[hlqLVztj])?(.?)',
  'gsu',
);
const RADIXES: Record<string, number> = { d: 10, i: 10, u: 10, o: 8, x: 16, X: 16, b: 2, B: 2 };
const LONG_FORMS: Record<string, string> = { D: 'd', U: 'u', O: 'o' };

/** One directive, with its `*`s resolved. */
interface Directive {
  flags: string;
  width: number;
  precision: number | undefined;
  size: string | undefined;
  conversion: string;
}

/**
 * Formats as Perl's `sprintf` does: `%s %c %d %i %u %o %x %X %b %B %e %E %f %g %G %%`, with flags, width,
 * precision, `*`, `2$`, `v` and size letters. A `BigInt` is printed in full, however large.
 */
export function sprintf(format: string, ...args: unknown[]): string {
  let next = 0;
  const argument = (index?: string): unknown => args[index ? parseInt(index) - 1 : next++];
  const amount = (text: string): number =>
    Math.trunc(Number(toNumber(text[0] === '*' ? argument(text.slice(1)) : text))) || 0;

  return String(format).replace(DIRECTIVE, (whole: string, ...groups: (string | undefined)[]) => {
    const [index, flags, joiner, vector, zeros = '', width, precision, size, letter = ''] = groups;
    if (whole === '%%') return '%';
    if (/[aAnp]/.test(letter)) throw new TieError('BAD_FORMAT', `sprintf does not support "${whole}"`);
    const conversion = LONG_FORMS[letter] ?? letter;
    const isFloat = /[efg]/i.test(conversion) && !/[hztj]/.test(size ?? '');
    const known = conversion in RADIXES || (!vector && (isFloat || /[sc%]/.test(conversion)));
    // Perl copies what it does not understand, and uses up no argument for it.
    if (!known) return whole;

    const between = joiner ? toText(argument(joiner.slice(1))) : '.';
    const columns = width ? amount(width) : 0;
    const digits = precision === undefined ? -1 : amount(precision);
    const directive: Directive = {
      flags: flags + zeros + (columns < 0 ? '-' : ''),
      width: Math.abs(columns),
      precision: digits < 0 ? undefined : digits,
      size: letter === conversion ? size : undefined,
      conversion,
    };
    if (conversion === '%') return formatText('%', directive);
    const value = argument(index);
    if (!vector) return convert(value, directive);
    const unsigned = { ...directive, size: undefined, flags: directive.flags.replace(/[+ ]/g, '') };
    return [...toText(value)]
      .map((character, at) => convert(character.codePointAt(0), at ? unsigned : { ...directive, size: undefined }))
      .join(between);
  });
}

function convert(value: unknown, directive: Directive): string {
  const { flags, conversion } = directive;
  if (conversion === 's') return formatText(toText(value), directive);
  const number = toNumber(value);
  if (conversion === 'c') return formatText(toCharacter(number), directive);
  if (typeof number === 'bigint' && conversion in RADIXES) return formatInteger(number, typeof value, directive);
  const float = Number(number);
  if (!Number.isFinite(float)) return pad('', (float > 0 && /[+ ]/.test(flags) ? '+' : '') + toText(float), directive);
  if (conversion in RADIXES) return formatInteger(BigInt(Math.trunc(float)), 'number', directive);
  const digits = formatFloat(Math.abs(float), directive);
  const sign = signOf(float < 0 || Object.is(float, -0), flags);
  return pad(sign, /[EG]/.test(conversion) ? digits.toUpperCase() : digits, directive);
}

/** A value as Perl would use it for a number: a string counts as far as it looks like one. */
function toNumber(value: unknown): number | bigint {
  if (typeof value === 'number' || typeof value === 'bigint') return value;
  const primitive: unknown = value?.valueOf?.();
  if (['number', 'bigint', 'boolean'].includes(typeof primitive)) return Number(primitive);
  const text = /^[\t-\r ]*([-+]?(?:inf|nan|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?))/i.exec(toText(value))?.[1] ?? '0';
  if (/inf/i.test(text)) return text[0] === '-' ? -Infinity : Infinity;
  // A double would lose the low digits of a 64-bit integer.
  return /^[-+]?\d{16,20}$/.test(text) ? BigInt(text) : Number(text);
}

/** A value as Perl would use it for a string: fractions have 15 significant digits. */
function toText(value: unknown): string {
  if (typeof value !== 'number') return String(value ?? '');
  if (!Number.isFinite(value)) return String(value).replace('inity', '');
  return Number.isSafeInteger(value) ? String(value) : sprintf('%.15g', value);
}

function toCharacter(code: number | bigint): string {
  if (code > -1 && code < 0x110000) return String.fromCodePoint(Math.trunc(Number(code)));
  throw new TieError('BAD_FORMAT', `Cannot printf ${toText(code)} with 'c': no character has that code`);
}

function signOf(negative: boolean, flags: string): string {
  return negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
}

function pad(prefix: string, body: string, { flags, width }: Directive, length: number = body.length): string {
  const missing = Math.max(0, width - prefix.length - length);
  if (flags.includes('-')) return prefix + body + ' '.repeat(missing);
  return flags.includes('0') ? prefix + '0'.repeat(missing) + body : ' '.repeat(missing) + prefix + body;
}

/** Width and precision count characters, not UTF-16 units. */
function formatText(text: string, directive: Directive): string {
  if (!directive.width && directive.precision === undefined) return text;
  const characters = /[\ud800-\udbff]/.test(text) ? [...text] : text;
  const kept = characters.slice(0, directive.precision);
  return pad('', typeof kept === 'string' ? kept : kept.join(''), directive, kept.length);
}

function formatInteger(integer: bigint, type: string, directive: Directive): string {
  const { flags, precision, size, conversion } = directive;
  const signed = /[di]/.test(conversion);
  const bits = size === 'hh' ? 8 : size === 'h' ? 16 : 64;
  const [lowest, highest] = [-(2n ** 63n), 2n ** 64n - 1n];
  // Perl's integers have 64 bits: larger values stick at the ends, and the sign bit is read as the conversion says.
  let value = type === 'bigint' ? integer : integer < lowest ? lowest : integer > highest ? highest : integer;
  if (type !== 'bigint' || bits < 64 || (!signed && value < 0n && value >= lowest)) {
    value = signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
  }

  let digits = (value < 0n ? -value : value).toString(RADIXES[conversion]);
  if (precision !== undefined) digits = (value ? digits : '').padStart(precision, '0');
  let prefix = signOf(value < 0n, signed ? flags : '');
  if (flags.includes('#')) {
    if (conversion === 'o' && digits[0] !== '0') digits = `0${digits}`;
    if (value && /[xb]/i.test(conversion)) prefix += `0${conversion}`;
  }
  const padding = precision === undefined ? directive : { ...directive, flags: flags.replaceAll('0', '') };
  return pad(prefix, conversion === 'X' ? digits.toUpperCase() : digits, padding);
}

function formatFloat(value: number, { flags, precision = 6, conversion }: Directive): string {
  const keepPoint = flags.includes('#');
  const general = /g/i.test(conversion);
  const withPoint = (digits: string, decimals: number): string => {
    const padded = digits.padStart(decimals + 1, '0');
    const point = padded.length - decimals;
    const fraction = general && !keepPoint ? padded.slice(point).replace(/0+$/, '') : padded.slice(point);
    return padded.slice(0, point) + (fraction || keepPoint ? '.' : '') + fraction;
  };
  const [exact, shift] = exactDigits(value);
  if (/f/i.test(conversion)) return withPoint(round(exact, shift - precision), precision);

  const significant = general ? precision || 1 : precision + 1;
  const rounded = round(exact, exact.length - significant);
  // Rounding 9.99 up gives one digit more.
  const exponent = value ? exact.length - shift - 1 + rounded.length - significant : 0;
  const digits = rounded.slice(0, significant).padEnd(significant, '0');
  if (general && exponent >= -4 && exponent < significant) return withPoint(digits, significant - 1 - exponent);
  const power = signOf(exponent < 0, '+') + String(Math.abs(exponent)).padStart(2, '0');
  return `${withPoint(digits, significant - 1)}e${power}`;
}

/** Every decimal digit of a double, and how many stand after the point. `toFixed` rounds ties up and stops at 1e21. */
function exactDigits(value: number): [digits: string, decimals: number] {
  let decimals = 0;
  // Doubling is exact, and n / 2^k is n * 5^k / 10^k.
  for (; !Number.isInteger(value); decimals++) value *= 2;
  return [String(BigInt(value) * 5n ** BigInt(decimals)), decimals];
}

/** Takes the last `dropped` digits off a whole number, rounding ties to even; adds zeros if that is negative. */
function round(digits: string, dropped: number): string {
  if (dropped <= 0) return digits === '0' ? digits : digits + '0'.repeat(-dropped);
  const unit = 10n ** BigInt(dropped);
  const [kept, twiceRest] = [BigInt(digits) / unit, (BigInt(digits) % unit) * 2n];
  return String(twiceRest > unit || (twiceRest === unit && kept % 2n) ? kept + 1n : kept);
}
