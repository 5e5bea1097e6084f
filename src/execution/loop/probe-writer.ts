import type { Table } from '../../columns/table.js';
import { rolesOf } from '../../physical/plan.js';
import { bitCount, type DenseCoder } from '../joining/dense-coder.js';
import type { KeyFilter } from '../joining/key-filter.js';
import type { ProbePlan } from '../stages.js';
import { type Code, isTrue, NEVER } from './code.js';
import { columnCode } from './column-code.js';
import type { MemoWriter } from './memo-writer.js';

/** A longer run of equal keys is walked by the batch, where the work can pause. */
const MAX_CHAIN = 64;

/** Whether the join can be a part of a generated loop. */
export function isFusable({ method, built }: ProbePlan): boolean {
  const [index, another] = built.indexes;
  if (another || index.coder.kind === 'table' || built.sorted) return false;
  return index.longest <= MAX_CHAIN || (rolesOf(method).filters === 'probe' && built.residual.length === 0);
}

/** The most rows that the join gives for one. */
export const fanOutOf = ({ method, built }: ProbePlan): number =>
  rolesOf(method).filters ? 1 : Math.max(built.indexes[0].longest, 1);

/** Declares a variable for a key less `min`, which is -1 outside the range. */
function offsetOf(writer: MemoWriter, key: Code, min: number, range: number): string {
  const [offset, value] = [writer.name('x'), writer.name('v')];
  const [lowest, span] = [writer.constant(min), writer.constant(range)];
  writer.lines.push(
    `let ${offset}=-1;if(!(${key.isNull})){const ${value}=${key.value};`,
    `if(typeof ${value}==='number'&&${value}>=${lowest}&&${value}-${lowest}<${span})${offset}=(${value}-${lowest})|0;}`,
  );
  return offset;
}

export function writeKeyFilter(writer: MemoWriter, key: Code, { min, max, bits }: KeyFilter): void {
  const offset = offsetOf(writer, key, min, max - min + 1);
  writer.lines.push(`if(${offset}<0||(${writer.constant(bits)}[${offset}>>>5]&(1<<${offset}))===0)continue;`);
}

function writeCode(writer: MemoWriter, key: Code, { min, range, ranks }: DenseCoder): string {
  const code = offsetOf(writer, key, min, range);
  if (!ranks) return code;
  const [words, count] = [writer.constant(ranks), writer.constant(bitCount)];
  writer.lines.push(
    `if(${code}>=0){const at=(${code}>>>5)<<1,word=${words}[at];`,
    `${code}=(word&(1<<${code}))===0?-1:${words}[at+1]+${count}(word&~(-1<<${code}));}`,
  );
  return code;
}

/** What a probe has added to a loop. */
export interface WrittenProbe {
  /** The variable of the build row, if the join gives pairs. */
  readonly row?: string;
  /** How many blocks it has left open. */
  readonly opened: number;
}

/** Looks the row up, and leaves the build side's columns known to the writer. `continue` drops the row, or the pair. */
export function writeProbe(
  writer: MemoWriter,
  sample: Table,
  { method, built }: ProbePlan,
  side: number,
): WrittenProbe {
  const [{ coder, starts, rows }] = built.indexes;
  const { filters, keepsProbe } = rolesOf(method);
  const { lines } = writer;
  const code = writeCode(writer, writer.writeShared(method.keys[(coder as DenseCoder).key].probe), coder as DenseCoder);
  const [row, at, end, hit, all] = [
    writer.name('j'),
    writer.name('p'),
    writer.name('e'),
    writer.name('h'),
    writer.constant(rows),
  ];
  const declareBuild = (isMissing: string): void => {
    for (const [place, { id }] of method.buildColumns.entries()) {
      const own = columnCode(writer, sample, {
        vector: () => built.table.vectors[place],
        row,
        isMissing,
        isReread: true,
      });
      writer.columns.set(id, { ...own, origin: { side, place } });
    }
  };
  const marks = built.marks && `${writer.constant(built.marks)}[${row}]`;
  /** The statements that leave by `exit` unless the pair matches. */
  const test = (exit: string): void => {
    declareBuild(NEVER);
    if (filters === 'build') lines.push(`if(${marks}===1)${exit};`);
    for (const condition of built.residual) lines.push(`if(!${isTrue(writer.write(condition))})${exit};`);
    if (marks) lines.push(`${marks}=1;`);
  };
  const isInner = !filters && !keepsProbe;

  if (!starts) {
    if (isInner || filters === 'build') {
      lines.push(`if(${code}<0)continue;const ${row}=${all}[${code}];if(${row}<0)continue;`);
      test('continue');
    } else {
      const label = writer.name('b');
      lines.push(`let ${row}=${code}<0?-1:${all}[${code}],${hit}=false;${label}:if(${row}>=0){`);
      test(`break ${label}`);
      lines.push(`${hit}=true;}if(!${hit})${row}=-1;`);
    }
  } else {
    const bounds = writer.constant(starts);
    lines.push(
      `let ${at}=0,${end}=0,${hit}=false;if(${code}>=0){${at}=${bounds}[${code}];${end}=${bounds}[${code}+1];}`,
    );
    // An outer join takes one more turn, for the row that has found no partner.
    if (keepsProbe) lines.push(`for(;${at}<=${end};${at}++){let ${row}=-1;if(${at}<${end}){${row}=${all}[${at}];`);
    else lines.push(`for(;${at}<${end};${at}++){const ${row}=${all}[${at}];`);
    test('continue');
    if (keepsProbe) lines.push(`${hit}=true;}else if(${hit})break;`);
    else if (filters) lines.push(filters === 'probe' ? `${hit}=true;break;}` : '}');
  }
  if (filters)
    lines.push(filters === 'build' ? 'continue;' : `if(${method.type === 'semi' ? '!' : ''}${hit})continue;`);
  if (keepsProbe) declareBuild(`${row}<0`);
  return { row: filters ? undefined : row, opened: starts && !filters ? 1 : 0 };
}
