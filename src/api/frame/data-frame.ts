import { StructType } from '../../types/index.js';
import { FrameActions } from './actions.js';
import { FRAME } from './frame.js';

export class DataFrame<out Row extends object = object, out Aliases = unknown> extends FrameActions<Row, Aliases> {
  get schema(): StructType {
    return new StructType(this[FRAME].fields);
  }
}
