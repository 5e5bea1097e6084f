type Space = ' ' | '\n' | '\t' | '\r';

type Pair = '<=' | '>=' | '<>' | '!=' | '==' | '||' | '::' | '->' | '=>' | '--' | '/*' | '<<' | '>>';

type Mark =
  '(' | ')' | '[' | ']' | ',' | '+' | '-' | '*' | '/' | '%' | '<' | '>' | '=' | '!' | '&' | '|' | '^' | '~' | ':';

/** The token of any string literal. */
export type Quote = "'";

/** The token that ends text which is too long to read, or has a comment or an escaped quote in it. */
export type Stop = '#';

/** Each token takes the parser a few of the 1,000 steps that the compiler allows. */
type MaxTokens = 160;

/** A name, a keyword or a number, with any dots and backticks in it, and the text after it. */
type ReadWord<Text, Word extends string = '', Count extends 0[] = []> = Count['length'] extends 200
  ? [Stop, '']
  : Text extends `\`${infer Quoted}\`${infer Rest}`
    ? ReadWord<Rest, `${Word}\`${Quoted}\``>
    : Text extends `${infer First}${infer Rest}`
      ? First extends Space | Mark | Quote | '"'
        ? [Word, Text]
        : ReadWord<Rest, `${Word}${First}`, [0, ...Count]>
      : [Word, Text];

type ReadString<Text, Closing extends string> = Text extends `${infer Content}${Closing}${infer Rest}`
  ? Content extends `${string}\\`
    ? [Stop, '']
    : [Quote, Rest]
  : [Stop, ''];

type ReadMark<First extends string, Rest> = Rest extends `${infer Second}${infer Tail}`
  ? `${First}${Second}` extends '--' | '/*'
    ? [Stop, '']
    : `${First}${Second}${Tail}` extends `<=>${infer Last}`
      ? ['<=>', Last]
      : `${First}${Second}` extends Pair
        ? [`${First}${Second}`, Tail]
        : [First, Rest]
  : [First, Rest];

type ReadToken<Text> = Text extends `    ${infer Rest}`
  ? ReadToken<Rest>
  : Text extends `${infer First}${infer Rest}`
    ? First extends Space
      ? ReadToken<Rest>
      : First extends Quote | '"'
        ? ReadString<Rest, First>
        : First extends Mark
          ? ReadMark<First, Rest>
          : ReadWord<Text>
    : undefined;

/** The words, marks and literals of SQL text. */
export type Tokens<Text, Found extends string[] = []> = Found['length'] extends MaxTokens
  ? [Stop]
  : ReadToken<Text> extends [infer Token extends string, infer Rest]
    ? Tokens<Rest, [...Found, Token]>
    : Found;

/** The tokens after the bracket that closes one which is open. */
export type Skipped<Rest, Open extends 0[] = []> = Rest extends [infer Token, ...infer Tail]
  ? Token extends ')'
    ? Open extends [0, ...infer Outer extends 0[]]
      ? Skipped<Tail, Outer>
      : Tail
    : Skipped<Tail, Token extends '(' ? [0, ...Open] : Open>
  : [Stop];

/** The first token in lower case, or nothing at the end. */
export type Head<Rest> = Rest extends [infer Token extends string, ...unknown[]] ? Lowercase<Token> : '';

export type Tail<Rest> = Rest extends [unknown, ...infer Others] ? Others : [];

/** The tokens without the first, if it is one of these. */
export type Past<Rest, Words> = Head<Rest> extends Words ? Tail<Rest> : Rest;

/** Whether a token is a name, a keyword or a number. */
export type IsWord<Token> = Token extends Mark | Pair | '<=>' | Quote | Stop | '' ? false : true;
