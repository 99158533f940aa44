import type { Directive, NamedSection, Section, UnnamedSection } from '@perltie/config-generic';
import type { Tied } from '@perltie/tie-hash';

/** A directive of which the shape says that it has one argument. It is no string, but converts to one. */
interface DirectiveWithOneArgument extends Directive {
  toJSON(): string;
}

/** The element behind an unchecked view. It may be of any kind, so the methods of every kind are offered. */
type UncheckedElement = {
  get(name: string): UncheckedElement;
  getLast(name: string): UncheckedElement;
} & Directive &
  NamedSection &
  UnnamedSection;

interface UncheckedMembers
  extends
    Tied<UncheckedElement>,
    Iterable<UncheckedView>,
    Pick<readonly UncheckedView[], 'length' | 'map' | 'forEach' | 'join'>,
    Pick<Directive, 'getArgument' | 'setArgument' | 'hasMultipleArgs'> {}

/** Any part of a view whose shape is not stated. Every path compiles; whether it exists shows at run time. */
export type UncheckedView = UncheckedMembers & { readonly [name: string]: UncheckedView };

type ElementFor<Shape> = Shape extends undefined
  ? undefined
  : Shape extends string | Directive
    ? Directive
    : Shape extends readonly (infer Item)[]
      ? ElementFor<Item>
      : Section;

type ShapedSection<Shape, Kind> = {
  get<Name extends keyof Shape & string>(name: Name): ElementFor<Shape[Name]>;
  getLast<Name extends keyof Shape & string>(name: Name): ElementFor<Shape[Name]>;
} & Kind;

/** A shape with any key is taken to be a hash of named sections. */
type HashView<Shape, Kind> = {
  readonly [Name in keyof Shape]: ValueView<Shape[Name], string extends keyof Shape ? NamedSection : Section>;
} & Tied<ShapedSection<Shape, Kind>>;

type ValueView<Shape, Kind> = unknown extends Shape
  ? UncheckedView
  : Shape extends undefined | Directive | UncheckedMembers
    ? Shape
    : Shape extends readonly string[]
      ? Readonly<Shape> & Tied<Directive>
      : Shape extends readonly (infer Item)[]
        ? readonly ValueView<Item, Kind>[] & Tied<Section>
        : Shape extends object
          ? HashView<Shape, Kind>
          : DirectiveWithOneArgument;

/**
 * The type of a view of `Shape`, which is a claim and is not checked. In a shape, `string` is a directive with one
 * argument (it is read as a `Directive`), `string[]` the arguments of a directive, `Directive[]` a repeated directive,
 * an object a section, and a `Record` the named sections of one name.
 */
export type ConfigView<Shape = unknown> = ValueView<Shape, Section>;

/** A config, or a part of one, as plain data. */
export type PlainValue = string | PlainValue[] | { [name: string]: PlainValue };

/** What `toPlain` makes of a view of type `View`. */
export type Plain<View> = View extends UncheckedMembers
  ? { [name: string]: PlainValue }
  : View extends string | undefined
    ? View
    : View extends Directive
      ? ReturnType<View['toJSON']>
      : View extends readonly (infer Item)[]
        ? Plain<Item>[]
        : { -readonly [Name in keyof View as Exclude<Name, symbol>]: Plain<View[Name]> };
