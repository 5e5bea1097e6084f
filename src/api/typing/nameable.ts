// These stand in the inferred types of columns and of generic helpers, so a project that emits declarations must be
// able to name them. Programs have no need to write them.
export type { Label, PlainName } from './calls.js';
export type { Twin } from './earlier.js';
export type { AliasesOf, Seen } from './names.js';
export type { After, Aliased, AliasesAfter, AliasesBeside, Beside, OwnRow, WithoutNulls } from './operations.js';
export type {
  Accepts,
  Aggregating,
  Constant,
  Described,
  Fields,
  Generated,
  Grown,
  HasField,
  KnownNeeds,
  Listed,
  NameBehind,
  NameFor,
  NeedsOf,
  RecipeOf,
  Ref,
  Renamed,
  Spread,
  Sql,
  Step,
  Strict,
  Taken,
  Unmatched,
  ValueNeeds,
  ValueRecipe,
} from './recipe.js';
export type { Spelt, Unaliased, Visible } from './rows.js';
