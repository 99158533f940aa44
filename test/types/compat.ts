import { Config, Tie, assign, clear, tie, tied, type Section } from '@perltie/compat';
import { expectTypeOf } from 'vitest';

class WithFactory extends Tie.Hash<number> {
  static override TIEHASH(_scale: number): WithFactory {
    return new WithFactory();
  }
  FETCH(key: string) {
    return key.length;
  }
}
expectTypeOf(tie(WithFactory, 2).a).toEqualTypeOf<number>();
expectTypeOf(WithFactory.new(2)).toEqualTypeOf<WithFactory>();
// @ts-expect-error an argument of the wrong type
tie(WithFactory, '2');

class WithNew extends Tie.Scalar<string> {
  static override new(): WithNew {
    return new WithNew();
  }
}
expectTypeOf(tie(WithNew).value).toEqualTypeOf<string>();

class Counts extends Tie.StdHash<number> {
  own = true;
}
class Names extends Tie.StdArray<string> {
  static override TIEARRAY(first: string): Names {
    const names = super.TIEARRAY();
    names.PUSH(first);
    return new Names([first]);
  }
}
expectTypeOf(tie(Counts).a).toEqualTypeOf<number>();
expectTypeOf(tied(tie(Counts))).toEqualTypeOf<Counts>();
expectTypeOf(tie(Names, 'a')[0]).toEqualTypeOf<string>();
expectTypeOf(tie(Tie.StdHash<number>).a).toEqualTypeOf<number>();
expectTypeOf(tie(Tie.StdHash, { a: 1 }).a).toEqualTypeOf<number>();
expectTypeOf(tie(Tie.StdHash).a).toBeUnknown();
expectTypeOf(tie(Tie.StdScalar, 1).value).toEqualTypeOf<number>();
tie(Tie.StdHandle, '<', 'file').readline();
assign(tie(Counts), { a: 1 });
clear(tie(Names, 'a'));

const view = tie(Config.Generic.TieWrapper<{ Port: string }>, { Config: new Config.Generic().parse('') });
expectTypeOf(tied(view)).toExtend<Section>();
expectTypeOf(view.Port.getArgument(0)).toExtend<string | undefined>();
