import { internalError } from '../../errors/index.js';
import { type Expected, parseExpected } from '../coercion/expected-type.js';

/**
 * A parameter is written `name: type`, `name?: type` when optional, or `...name: type` for any number of them.
 * The type is one or more of the words in `coercion/expected-type.ts`, joined by `|`. Before it may stand:
 *
 * - `const`: the argument must be foldable.
 * - `strict`: only NULL is cast to fit.
 *
 * Two more types are special: `lambda`, and `T`, whose arguments are all cast to the type that they widen to.
 * After an optional parameter's type, `= 1`, `= true` or `= 'text'` gives the default that the call then receives.
 */
export interface Parameter {
  readonly name: string;
  readonly optional: boolean;
  readonly variadic: boolean;
  readonly constant: boolean;
  readonly strict: boolean;
  readonly role: 'value' | 'lambda' | 'common';
  readonly expected: readonly Expected[];
  readonly fallback?: string;
}

/**
 * Parameters, then `->` and the result: a concrete type, `T`, or the name of the parameter whose type it has.
 * Any other result, such as `array`, is for the reference page alone, and `bind` must give the type.
 */
export interface Signature {
  readonly parameters: readonly Parameter[];
  readonly result: string;
  readonly fewest: number;
  readonly most: number;
}

const PARAMETER = /\s*(\.\.\.)?(\w+)(\?)?: (const )?(strict )?([\w|<>]+)(?: = ('[^']*'|[\w.-]+))?(?:,|\s*$)/y;

const parsed = new Map<string, Signature>();

function parseSignature(text: string): Signature {
  if (!parsed.has(text)) parsed.set(text, readSignature(text));
  return parsed.get(text)!;
}

function readSignature(text: string): Signature {
  const arrow = text.lastIndexOf('->');
  const list = text.slice(0, arrow).trim();
  const parameters: Parameter[] = [];
  for (PARAMETER.lastIndex = 0; PARAMETER.lastIndex < list.length; ) {
    const match = PARAMETER.exec(list);
    if (!match || arrow < 0) throw internalError(`The signature '${text}' is malformed`);
    const [, variadic, name, optional, constant, strict, type, fallback] = match;
    const role = type === 'lambda' ? 'lambda' : type === 'T' ? 'common' : 'value';
    const expected = (role === 'value' ? type : 'any').split('|').map(parseExpected);
    parameters.push({
      name,
      optional: !!optional,
      variadic: !!variadic,
      constant: !!constant,
      strict: !!strict,
      role,
      expected,
      fallback,
    });
  }
  return {
    parameters,
    result: text.slice(arrow + 2).trim(),
    fewest: parameters.filter(({ optional, variadic }) => !optional && !variadic).length,
    most: parameters.at(-1)?.variadic ? Number.POSITIVE_INFINITY : parameters.length,
  };
}

export function signaturesOf(definition: { readonly signature: string | readonly string[] }): Signature[] {
  return [definition.signature].flat().map(parseSignature);
}

/** The parameter that takes the argument at that place. */
export function parameterAt({ parameters }: Signature, index: number): Parameter {
  return parameters[Math.min(index, parameters.length - 1)];
}
