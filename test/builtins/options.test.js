import test from 'ava';
import { failsWith, newSession } from '../support/session.js';

const read = (name, value) =>
  newSession().sql("SELECT from_csv('1.5', 'a DECIMAL(5,1)', map(?, ?))", [name, value]).collectText();

test('an option that is not built is refused rather than ignored', t => {
  failsWith(t, 'NOT_IMPLEMENTED', () => read('locale', 'de-DE'), /locale=de-DE/);
  failsWith(t, 'NOT_IMPLEMENTED', () => read('unescapedQuoteHandling', 'SKIP_VALUE'));
  failsWith(t, 'NOT_IMPLEMENTED', () => read('rowValidationXSDPath', 'rows.xsd'));
});

test("such an option may be given Spark's default", t => {
  t.deepEqual(read('locale', 'en-US'), [['{"a":1.5}']]);
  t.deepEqual(read('unescapedQuoteHandling', 'stop_at_delimiter'), [['{"a":1.5}']]);
});
