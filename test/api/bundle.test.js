import { gzipSync } from 'node:zlib';
import test from 'ava';
import { bundleForBrowser } from '../support/bundle.js';
import { codeBlocksOf } from '../support/markdown.js';

const { files, warnings } = await bundleForBrowser(codeBlocksOf('README.md')[0]);
const sourcesOf = chosen => chosen.flatMap(({ sources }) => sources);
const eager = files.filter(({ isEager }) => isEager);

test("the README's pipeline loads at most 300 KB, gzipped", t => {
  const size = eager.reduce((sum, { bytes }) => sum + gzipSync(bytes).length, 0);
  t.log(`${size} bytes`);
  t.true(size <= 300_000);
});

test('no part of the bundle needs anything of Node', t => {
  t.deepEqual([...warnings, ...files.flatMap(({ externals }) => externals)], []);
  t.deepEqual(
    sourcesOf(files).filter(source =>
      /platform\/node|node-crypto|node_modules\/(buffer|process|events)\//.test(source),
    ),
    [],
  );
});

test('file formats load only when they are used, and Connect only from its own entry point', t => {
  const FORMATS =
    /dist\/io\/(csv|json|excel|parquet|arrow|text|codecs)\/(?!.*-later)|values\/(avro|protobuf)|hyparquet|flechette|fflate|saxen|jschardet/;
  t.true(sourcesOf(files).some(source => FORMATS.test(source)));
  t.deepEqual(
    sourcesOf(eager).filter(source => FORMATS.test(source)),
    [],
  );
  t.deepEqual(
    sourcesOf(files).filter(source => /dist\/(api\/cluster|connect)|@grpc|@bufbuild/.test(source)),
    [],
  );
});
