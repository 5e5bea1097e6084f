import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import ts from 'typescript-5.9';
import { COMPILERS, checkProject, checkSource, ROOT, withProject } from '../support/compile.js';

const HEAD = `import { functions as F, Window } from 'flintframe';
import { rowsAre, sales, spark } from '../../tests/support.js';
`;

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const LONG_CHAIN = `${HEAD}
const frame = sales.withColumn('c0', F.col('price'))${times(100, i => `\n.withColumn('c${i + 1}', F.col('c${i}').plus(1))`).join('')};
rowsAre<{ c100: number; shop: string }>()(frame.select('c100', 'shop').collect());`;

const WIDE_FRAME = `${HEAD}
const left = spark.createDataFrame([], 'id INT NOT NULL, ${times(200, i => `a${i} DOUBLE`).join(', ')}');
const right = spark.createDataFrame([{ id: 1, ${times(200, i => `b${i}: 'x'`).join(', ')} }]);
const joined = left.join(right, 'id', 'left').join(sales, F.col('id').equalTo(F.col('day')));
const totals = joined.groupBy('id', 'b199').agg(${times(200, i => `F.sum('a${i}').as('s${i}')`).join(', ')});
rowsAre<{ b199: string | null; s199: number | null; a0: number | null }>()(totals.join(left, 'id').select('b199', 's199', 'a0').collect());`;

const SQL_TEXT = `${HEAD}
const frame = sales.selectExpr(${times(100, i => `"CASE WHEN day > ${i} THEN round(price * day, 2) ELSE 0 END AS c${i}"`).join(', ')});
rowsAre<{ c99: number }>()(frame.select('c99').collect());
sales.selectExpr('${'('.repeat(70)}day${')'.repeat(70)} AS a', '${'abs('.repeat(50)}day${')'.repeat(50)} AS b', 'day${' + 1'.repeat(75)} AS c',
  '${'coalesce(day, '.repeat(30)}day${')'.repeat(30)} AS d', 'day${' + 1'.repeat(2000)} AS e', '${'x'.repeat(3000)} AS f').collect();`;

const LONG_HELPER = `${HEAD}
const helper = <R extends { price: number }>(df: import('flintframe').DataFrame<R>) =>
  df.withColumn('c0', F.col('price'))${times(30, i => `\n.withColumn('c${i + 1}', F.col('c${i}').plus(1))`).join('')};
rowsAre<{ c30: number; shop: string }>()(helper(sales).select('c30', 'shop').collect());`;

const MISTAKES = `${HEAD}
sales.select('shop', 'prise');
sales.withColumn('x', F.sum('day').over(Window.orderBy('dai')));
sales.filter(F.col('shap').isNull());
sales.select(F.udf((n: number) => n)('shop'));
rowsAre<{ shop: number }>()(sales.select('shop').collect());`;

for (const compiler of COMPILERS) {
  test.serial(`the type tests pass under ${compiler}`, async t => {
    t.deepEqual((await checkProject(compiler, join(ROOT, 'typings'))).errors, []);
  });

  for (const [name, source, budget] of [
    ['100 withColumn calls', LONG_CHAIN, 400_000],
    ['100 SQL expressions', SQL_TEXT, 1_000_000],
    ['30 steps of a generic helper', LONG_HELPER, 400_000],
    ['200 columns', WIDE_FRAME, 1_200_000],
  ]) {
    test.serial(`${name} stay within their budget under ${compiler}`, async t => {
      const { errors, instantiations } = await checkSource(compiler, source);
      t.deepEqual(errors, []);
      t.log(`${instantiations} instantiations`);
      t.true(instantiations < budget);
    });
  }

  test.serial(`declarations name only what the package exports under ${compiler}`, async t => {
    const options = { noEmit: false, emitDeclarationOnly: true, outDir: 'out', rootDir: '../..' };
    await withProject(
      "import '../../tests/generic-helpers.js';",
      async folder => {
        t.deepEqual((await checkProject(compiler, folder)).errors, []);
        const declared = readFileSync(join(folder, 'out/tests/generic-helpers.d.ts'), 'utf8');
        t.regex(declared, /const latest: </);
        t.deepEqual([...new Set(declared.match(/import\("(?!flintframe").*?"\)\.\w+/g))], []);
      },
      options,
    );
  });

  test.serial(`mistakes are told in sentences under ${compiler}`, async t => {
    const { errors } = await checkSource(compiler, MISTAKES);
    t.is(errors.length, 5);
    for (const [i, name] of ['prise', 'dai', 'shap'].entries())
      t.regex(errors[i], new RegExp(`This frame has no column named '${name}'`));
    t.regex(errors[0], /Argument of type '"prise"'/);
    t.regex(errors[3], /does not accept the type of the column 'shop'/);
  });
}

test.serial('an editor offers the names of columns, and shows rows as flat objects', async t => {
  const calls = [
    "select('')",
    "select('day', '')",
    "groupBy('')",
    "orderBy('')",
    "drop('')",
    "col('')",
    "join(sales, '')",
  ];
  const source = `${HEAD}${calls.map(call => `sales.${call};`).join('\n')}
const rows = sales.withColumn('loud', F.upper('shop')).select('loud', 'note').collect();`;
  await withProject(source, folder => {
    const file = join(folder, 'main.ts');
    const service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCompilationSettings: () => ({ strict: true, module: ts.ModuleKind.NodeNext, types: [] }),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getScriptFileNames: () => [file],
      getScriptVersion: () => '1',
      getScriptSnapshot: name => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
    });
    for (const call of calls) {
      const offered = service.getCompletionsAtPosition(file, source.indexOf(call) + call.length - 2, {});
      t.deepEqual(
        offered?.entries
          .map(({ name }) => name)
          .filter(Boolean)
          .sort(),
        ['day', 'note', 'price', 'shop'],
        call,
      );
    }
    const hover = ts.displayPartsToString(service.getQuickInfoAtPosition(file, source.indexOf('rows =')).displayParts);
    t.regex(hover, /^const rows: \{(\s+(loud: string|note: string \| null);){2}\s+\}\[\]$/);
  });
});
