// Prints the answers of the recorded cases, and of calls that cross into JavaScript, for host.test.js to compare.
import { answerOf } from '../support/answers.js';
import { caseFiles, readCaseFile } from '../support/case-files.js';
import { newSession } from '../support/session.js';

const answers = [];

for (const name of caseFiles(['conversion/', 'datetime/', 'format/', 'string/'])) {
  const { statements, runs } = readCaseFile(name);
  const spark = newSession(runs[0].conf);
  for (const text of statements) answers.push([text, answerOf(() => spark.sql(text)).rows]);
}

const spark = newSession({ 'spark.sql.session.timeZone': 'Europe/Oslo' });
const csv = 'ID;Tid;Title\n1;31.03.2024 02:30;1.234,5\n2;27.10.2024 02:30;-7,25\n';
const frames = [
  spark.createDataFrame(
    [
      ['2024-03-31', '2024-03-31 02:30:00', 'I'],
      [new Date(0), new Date(0), 'ı'],
    ],
    'd DATE, t TIMESTAMP, TITLE STRING',
  ),
  await spark.read.csv(new Blob([csv]), { header: true, inferSchema: true }),
];
for (const frame of frames) {
  const written = new TextDecoder().decode(await frame.write.format('json').toBytes());
  const clocks = frame.collect({ timestamps: 'dayjs' }).map(row => Object.values(row).map(value => value.format?.()));
  answers.push(frame.collect(), frame.orderBy('title').showString(), written, clocks);
}

const { locale, timeZone } = Intl.DateTimeFormat().resolvedOptions();
console.log(JSON.stringify({ host: `${locale} ${timeZone}`, answers }));
