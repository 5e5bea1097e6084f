import * as T from '../../types/index.js';
import { nullOnError } from '../../values/cast/conversion.js';
import { parseJson } from '../../values/json/parse.js';
import { malformedRecord } from '../../values/record/record.js';
import type { Value, VariantValue } from '../../values/value.js';
import { fitsVariant, nodeCasterOf, toVariantOf } from '../../values/variant/cast.js';
import { decodeVariant } from '../../values/variant/decode.js';
import { encodeVariant } from '../../values/variant/encode.js';
import { variantFromJson } from '../../values/variant/from-json.js';
import { mapChildren } from '../../values/variant/node.js';
import { nodeAtPath, parseVariantPath } from '../../values/variant/path.js';
import { mergeVariantTypes, variantTypeOf, variantTypeText } from '../../values/variant/schema.js';
import { accumulator, aggregate, type FunctionDefinition, generator, lastResult, scalar } from '../definition.js';
import { typeIn } from './arguments.js';

function parseVariant(text: string): VariantValue {
  const json = parseJson(text);
  const variant = json === undefined ? undefined : variantFromJson(json);
  if (!variant) throw malformedRecord(text, 'JSON with distinct keys', 'Use try_parse_json to get null instead.');
  return variant;
}

function variantGet(name: string, mode: 'ansi' | 'try', summary: string): FunctionDefinition {
  return scalar({
    names: [name],
    signature: 'v: strict variant, path: strict string, type?: any -> any',
    summary,
    display: ([variant, path]) => `${name}(${variant}, ${path})`,
    nullable: true,
    bind: call => {
      const type = call.args[2] ? typeIn(call, 2) : T.VARIANT;
      if (!fitsVariant(type, true))
        throw call.mismatch('CAST_WITHOUT_SUGGESTION', `a variant cannot be cast to ${type.sql}`);
      const [pathOf, cast] = [
        lastResult(parseVariantPath),
        nodeCasterOf(type, { mode, timeZone: call.settings.timeZone }),
      ];
      return {
        type,
        run: (variant: VariantValue, path: string) => {
          const node = nodeAtPath(decodeVariant(variant), pathOf(path));
          return node ? cast(node) : null;
        },
      };
    },
  });
}

function explodedRows(variant: VariantValue | null): Value[][] {
  const node = variant && decodeVariant(variant);
  if (!node || node.kind === 'scalar') return [];
  return mapChildren(node, (child, index) => [
    index,
    node.kind === 'object' ? node.keyAt(index) : null,
    encodeVariant(child),
  ]);
}

function variantExplode(name: string, outer: boolean, summary: string): FunctionDefinition {
  const fields = [T.field('pos', T.INT, false), T.field('key', T.STRING), T.field('value', T.VARIANT, false)];
  return generator({
    names: [name],
    signature: 'input: strict variant -> table',
    summary,
    namedArguments: true,
    outer,
    bind: () => ({ fields, run: explodedRows }),
  });
}

const typeOfVariant = (variant: VariantValue): T.DataType => variantTypeOf(decodeVariant(variant));

export const variantFunctions: readonly FunctionDefinition[] = [
  scalar({
    names: ['parse_json'],
    signature: 'jsonStr: strict string -> variant',
    summary: 'The variant in a JSON text.',
    run: parseVariant,
  }),
  scalar({
    names: ['try_parse_json'],
    signature: 'jsonStr: strict string -> variant',
    summary: 'As parse_json, with null for text that is not JSON.',
    nullable: true,
    neverFails: true,
    run: nullOnError((text: string) => {
      const json = parseJson(text);
      return json === undefined ? null : (variantFromJson(json) ?? null);
    }),
  }),
  scalar({
    names: ['to_variant_object'],
    signature: 'expr: any -> variant',
    summary: 'A struct, a map with string keys or an array as a variant.',
    bind: call => {
      const [type] = call.types;
      if (T.isNested(type) && fitsVariant(type, true)) return { run: toVariantOf(type) };
      throw call.mismatch('CAST_WITHOUT_SUGGESTION', `${type.sql} cannot become a variant object`);
    },
  }),
  scalar({
    names: ['is_variant_null'],
    signature: 'expr: strict variant -> boolean',
    summary: "Whether a variant is JSON's null, which is not SQL's.",
    nullable: false,
    acceptsNull: true,
    neverFails: true,
    run: (variant: VariantValue | null) => variant?.value[0] === 0,
  }),
  variantGet(
    'variant_get',
    'ansi',
    'The part of a variant at a path such as $.a[0], cast to a type; null when there is none.',
  ),
  variantGet('try_variant_get', 'try', 'As variant_get, with null for a part that cannot be cast.'),
  scalar({
    names: ['schema_of_variant'],
    signature: 'v: strict variant -> string',
    summary: "The type of a variant's content.",
    run: (variant: VariantValue) => variantTypeText(typeOfVariant(variant)),
  }),
  aggregate({
    names: ['schema_of_variant_agg'],
    signature: 'v: strict variant -> string',
    summary: 'The type that holds the content of all the variants.',
    bind: () => ({
      nullable: false,
      accumulator: accumulator<T.DataType>({
        init: () => T.NULL,
        add: (type, variant: VariantValue) => mergeVariantTypes(type, typeOfVariant(variant)),
        merge: mergeVariantTypes,
        sequential: true,
        result: variantTypeText,
      }),
    }),
  }),
  variantExplode(
    'variant_explode',
    false,
    "A row with the position, key and value of each part of a variant's array or object.",
  ),
  variantExplode('variant_explode_outer', true, 'As variant_explode, with a row of nulls in place of none.'),
];
