import type { DataType } from '../../types/index.js';

/** A constructor that works with or without `new`. */
export interface Maker<Args extends unknown[], Result> {
  (...args: Args): Result;
  new (...args: Args): Result;
}

/** Lets `make` be called with or without `new`, and `instanceof` test for its kind of type. */
export function constructorOf<Public>(kind: DataType['kind'] | undefined, make: (...args: never[]) => object): Public {
  function construct(...args: never[]): object {
    return make(...args);
  }
  const isInstance = (value?: { kind?: unknown; dataType?: unknown }): boolean =>
    kind ? value?.kind === kind : value?.dataType !== undefined;
  return Object.defineProperty(construct, Symbol.hasInstance, { value: isInstance }) as Public;
}

/** A constructor that also stands for the type that it makes of no arguments, as Scala's `IntegerType` does. */
export function standingFor<Args extends unknown[], Type extends DataType>(
  make: (...args: Args) => Type,
): Type & Maker<Args, Type> {
  const type = (make as () => Type)();
  return Object.setPrototypeOf(constructorOf(type.kind, make as () => Type), type);
}
