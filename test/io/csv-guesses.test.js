import test from 'ava';
import { bytesOf, INFER, rejectsWith, shown, spark, withWarnings } from './support.js';

/** The columns and the rows on one line, and then the option of each warning. */
async function read(content, given) {
  const { result, options } = await withWarnings(onWarning =>
    spark.read.csv(bytesOf(content), { ...INFER, ...given, onWarning }),
  );
  const [schema, ...rows] = shown(result);
  return [[schema.slice(7, -1), ...rows].join(' / '), ...options];
}

/** A file; what it gives and which options it names; and options with which it gives something in silence. */
const GUESSES = {
  'dates that read both ways': [
    'd,n\n01/02/2024,1',
    ['d:string,n:int / 01/02/2024|1', 'dateFormat'],
    [{ dateFormat: 'dd/MM/yyyy' }, 'd:date,n:int / 2024-02-01|1'],
  ],
  'dates with the day first': [
    'd\n25/12/2024',
    ['d:date / 2024-12-25', 'dateFormat'],
    [{ schema: 'd STRING' }, 'd:string / 25/12/2024'],
  ],
  'years with no century': [
    'd\n25 Dec 98\n1 Jan 49',
    ['d:string / 25 Dec 98 / 1 Jan 49', 'pivotYear'],
    [{ pivotYear: 1950 }, 'd:date / 1998-12-25 / 2049-01-01'],
    [{ pivotYear: 1900, dateFormat: 'd MMM yy' }, 'd:date / 1998-12-25 / 1949-01-01'],
  ],
  'a point among semicolons': [
    'n;s\n1.234;x',
    ['n:string,s:string / 1.234|x', 'decimalSeparator'],
    [{ decimalSeparator: ',' }, 'n:int,s:string / 1234|x'],
  ],
  'a list beside a thousand': [
    'list,sum\n"3,4","7,500"',
    ['list:double,sum:string / 3.4|7,500', 'decimalSeparator', 'decimalSeparator'],
    [{ decimalSeparator: '.' }, 'list:string,sum:int / 3,4|7500'],
  ],
  'markers of null': [
    'a,b\n1,2024-03-01\nn/a,-',
    ['a:string,b:string / 1|2024-03-01 / n/a|-', 'nullValue'],
    [{ nullValue: ['n/a', '-'] }, 'a:int,b:date / 1|2024-03-01 / NULL|NULL'],
  ],
  "pandas's infinity": [
    'a\n1\ninf',
    ['a:string / 1 / inf', 'positiveInf'],
    [{ positiveInf: 'inf' }, 'a:double / 1.0 / Infinity'],
  ],
  'money and percentages': [
    'a,b\n"$2,500.00",12%\n(€4),-0.5 %',
    ['a:string,b:string / $2,500.00|12% / (€4)|-0.5 %', 'formattedNumbers'],
    [{ formattedNumbers: true }, 'a:double,b:double / 2500.0|0.12 / -4.0|-0.005'],
    [{ schema: 'a DECIMAL(6,2), b DECIMAL(4,3)' }, 'a:decimal(6,2),b:decimal(4,3) / 2500.00|0.120 / -4.00|-0.005'],
  ],
  'a title above words': [
    'Report\nname;city\nAda;Oslo',
    ['name:string,city:string / Ada|Oslo', 'skipRows'],
    [{ skipRows: 1 }, 'name:string,city:string / Ada|Oslo'],
  ],
  'a comment with a comma': [
    '# buoy 3, east\nt,v\n1,2',
    ['t:int,v:int / 1|2', 'skipRows'],
    [{ comment: '#' }, 't:int,v:int / 1|2'],
  ],
  'facts above the header': ['Bank,North\nOwner,Ada\n\nt,v\n1,2', ['t:int,v:int / 1|2', 'skipRows']],
  'a title above no rows': ['"Orders in May"\n"t","v",\n""\n', ['t:string,v:string', 'skipRows']],
  'one column with commas': [
    'place\nOslo, Norway\nBath, England',
    ['place:string / Oslo, Norway / Bath, England', 'sep'],
  ],
  'one name among blank ones': ['id,\na,b\nc,d', ['id:string,_c1:string / a|b / c|d', 'skipRows']],
  'row names': ['x\ty\nr1\t1\t2\nr2\t3\t4', ['_c0:string,x:int,y:int / r1|1|2 / r2|3|4', 'schema']],
  'a footer': [
    't,v\n1,2\n\nEnd of report,\n',
    ['t:int,v:int / 1|2', 'skipFooter'],
    [{ skipFooter: 1 }, 't:int,v:int / 1|2'],
    [{ skipFooter: 0 }, 't:string,v:int / 1|2 / End of report|NULL'],
  ],
  'a last row of totals': [
    't,v\na,2\nb,3\nTotal,5',
    ['t:string,v:int / a|2 / b|3 / Total|5', 'skipFooter'],
    [{ skipFooter: 1 }, 't:string,v:int / a|2 / b|3'],
  ],
  'an inch mark in quotes': [
    'a,b\n"9" nail",1',
    ['a:string,b:int / "9" nail"|1', 'quote'],
    [{ unescapedQuoteHandling: 'SKIP_VALUE' }, 'a:string,b:int / NULL|1'],
  ],
  'stray quotes among tabs': [
    'a\tb\n"x\t1\ny"\t2',
    ['a:string,b:int / "x|1 / y"|2', 'multiLine', 'quote'],
    [{ quote: '' }, 'a:string,b:int / "x|1 / y"|2'],
  ],
};

for (const [name, [content, guessed, ...settled]] of Object.entries(GUESSES)) {
  test(`tells of ${name}`, async t => {
    t.deepEqual(await read(content), guessed);
    for (const [options, frame] of settled) t.deepEqual(await read(content, options), [frame]);
  });
}

test('never destroys an identifier', async t => {
  const codes = ['31E07', '9E4000', '+4755501234', '555 010 999', '1203-04', `7${'0123456789'.repeat(4)}`];
  for (const code of codes) t.deepEqual(await read(`a,b\n${code},1`), [`a:string,b:int / ${code}|1`]);
  t.deepEqual(await read('a\n0.5\n1234567890123456789'), ['a:string / 0.5 / 1234567890123456789']);
});

test('reads the same spellings as numbers among numbers', async t => {
  t.deepEqual(await read('a,b\n31E07,+4755501234\n0.5,-3'), ['a:double,b:bigint / 3.1E8|4755501234 / 0.5|-3']);
});

test('says nothing of a clean file', async t => {
  t.deepEqual(await read('a;b;"c,d"\n1.5;2024-01-31;"x,y"\n;;-\n'), [
    'a:double,b:date,c,d:string / 1.5|2024-01-31|x,y / NULL|NULL|-',
  ]);
  t.deepEqual(await read('a,b\n1,2\n\n3,4\nx,\n'), ['a:string,b:int / 1|2 / 3|4 / x|NULL']);
});

test('cannot leave a column of a given type as text', async t => {
  await rejectsWith(t, 'FAILED_READ_FILE.AMBIGUOUS', read('d\n01/02/2024', { schema: 'd DATE' }), /line 2.*dateFormat/);
});

test('takes no row for a footer when a mode is given, or when it looks cut short', async t => {
  t.deepEqual(await read('a,b\nx,1\nthe end', { mode: 'PERMISSIVE' }), ['a:string,b:int / x|1 / the end|NULL']);
  await rejectsWith(t, 'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION', read('a,b\nx,1\ny'), /skipFooter/);
});

test('finds a footer at the end of a long file', async t => {
  const frame = await spark.read.csv(bytesOf(`a,b\n${'1,2\n'.repeat(2 ** 18 - 2)}\n(all rows)\n`), {
    ...INFER,
    onWarning() {},
  });
  t.deepEqual(shown(frame.groupBy('a').count()), ['struct<a:int,count:bigint>', `1|${2 ** 18 - 2}`]);
});

test('stops at the limits on fields and characters', async t => {
  t.deepEqual(await read('a,b\n"dé€",1', { maxCharsPerColumn: 3, maxColumns: 2 }), ['a:string,b:int / dé€|1']);
  await rejectsWith(
    t,
    'FAILED_READ_FILE.NO_HINT',
    read('a\nabcd', { maxCharsPerColumn: 3 }),
    /line 2.*maxCharsPerColumn/,
  );
  await rejectsWith(t, 'FAILED_READ_FILE.NO_HINT', read('a,b', { maxColumns: 1 }), /maxColumns/);
});

test('compares headers by case under the setting caseSensitive', async t => {
  const session = spark.newSession();
  const load = () => session.read.csv(bytesOf('A\n1'), { header: true, schema: 'a INT', enforceSchema: false });
  t.is((await load()).count(), 1);
  session.conf.set('spark.sql.caseSensitive', true);
  await rejectsWith(t, 'FAILED_READ_FILE.HEADER_MISMATCH', load());
});
