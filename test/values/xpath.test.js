import { DOMParser } from '@xmldom/xmldom';
import test from 'ava';
import fc from 'fast-check';
import xpath from 'xpath';
import { parseXml } from '../../dist/values/xml/parse.js';
import { compileXPath } from '../../dist/values/xml/xpath/compile.js';
import { nodeText } from '../../dist/values/xml/xpath/values.js';

const XML = '<a k="1"><b k="2">3<c>4</c><c k="5">6</c></b>7<b><a>8</a></b><c>&lt;9</c></a>';
const AXES = 'child descendant parent ancestor following-sibling preceding-sibling self descendant-or-self'.split(' ');
const PREDICATES = ['', '', '[1]', '[last()]', '[@k]', '[@k > 1]', '[not(c)]', '[position() < 3][2]', '[. = 4 or b]'];

test('paths select the nodes that the xpath library does', t => {
  const [ours, theirs] = [parseXml(XML, 'document'), new DOMParser().parseFromString(XML, 'text/xml')];
  const step = fc.tuple(
    fc.constantFrom('/', '//'),
    fc.constantFrom(...AXES),
    fc.constantFrom('a', 'b', 'c', 'text()'),
    fc.constantFrom(...PREDICATES),
  );
  const property = fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), steps => {
    const path = steps.map(([slash, axis, name, predicate]) => `${slash}${axis}::${name}${predicate}`).join('');
    t.deepEqual(
      compileXPath(path)(ours).map(nodeText),
      xpath.select(path, theirs).map(node => node.textContent),
      path,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('an external entity stands for no text', t => {
  const document = parseXml(`<!DOCTYPE a [<!ENTITY e SYSTEM "${import.meta.url}">]><a>x&e;</a>`, 'document');
  t.is(nodeText(document), 'x');
});

test('entities cannot expand without limit', t => {
  const levels = Array.from({ length: 30 }, (_, level) => `<!ENTITY e${level + 1} "&e${level};&e${level};">`);
  t.is(parseXml(`<!DOCTYPE a [<!ENTITY e0 "x">${levels.join('')}]><a>&e30;</a>`, 'document'), undefined);
});
