import { loadCodecs } from './builtins/format/codec-functions.js';
import { CODECS } from './builtins/format/codecs.js';

export * from './api/functions/codecs.js';

loadCodecs(CODECS);
