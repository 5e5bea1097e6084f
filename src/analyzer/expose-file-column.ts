import { AnalysisError } from '../errors/index.js';
import { attributeOf, bindingOf, literal, project, scanOf } from '../plan/build.js';
import type { Attribute } from '../plan/expr.js';
import type { Plan } from '../plan/plan.js';
import { foldPlan, inputsOf, withInputs } from '../plan/plan-tree.js';
import { STRING } from '../types/index.js';
import { filesOf, METADATA } from './file-columns.js';

/** The nodes each of whose rows comes from one row of each input. */
const KEEPS_ROWS = /^(project|filter|window|sort|limit|generate|sample|broadcast|join|union)$/;

const ending = (plan: Plan, attribute: Attribute): Plan => ({ ...plan, output: [...plan.output, attribute] });

/** A side of a union that reads no file gets what the function gives for data in memory. */
function unionWith(plan: Plan, sides: readonly (Plan | undefined)[], name: string): Plan | undefined {
  const added = sides.map(side => side?.output.at(-1));
  const first = added.find(Boolean)!;
  if (name === METADATA && added.some(each => each?.type.sql !== first.type.sql)) return undefined;
  const inputs = inputsOf(plan).map((input, index) => {
    const binding = bindingOf(first.name, literal(first.type === STRING ? '' : -1, first.type));
    return sides[index] ?? project(input, [binding], [...input.output, binding.attribute]);
  });
  const nullable = added.some(each => each?.nullable);
  return ending(withInputs(plan, inputs), { ...bindingOf(first.name, first).attribute, nullable });
}

/** The plan with the column after its others, if its rows each come from a file. */
export function exposeFileColumn(root: Plan, name: string): Plan | undefined {
  function build(plan: Plan, sides: (Plan | undefined)[]): Plan | undefined {
    if (plan.kind === 'scan') {
      const { field, source } = filesOf(plan)?.withFileColumn(name) ?? {};
      const attribute = field && attributeOf({ ...field, name: name === METADATA ? name : `${name}()` });
      return attribute && { ...scanOf(source!, [...plan.columns, attribute]), output: [...plan.output, attribute] };
    }
    const found = sides.filter(side => side !== undefined);
    if (found.length === 0) return undefined;
    if (plan.kind === 'union') return unionWith(plan, sides, name);
    if (found.length > 1) {
      const errorClass = name === METADATA ? 'AMBIGUOUS_REFERENCE' : 'MULTI_SOURCES_UNSUPPORTED_FOR_EXPRESSION';
      throw new AnalysisError(errorClass, `${name} could be that of either side of a join. Select it before the join.`);
    }
    const attribute = found[0].output.at(-1)!;
    const isOuter = plan.kind === 'join' && (plan.type === 'full' || plan.type === (sides[0] ? 'right' : 'left'));
    const inputs = inputsOf(plan).map((input, index) => sides[index] ?? input);
    return ending(withInputs(plan, inputs), isOuter ? { ...attribute, nullable: true } : attribute);
  }
  return foldPlan<null, Plan | undefined>(root, null, plan => {
    const inputs = KEEPS_ROWS.test(plan.kind) ? inputsOf(plan) : [];
    const shown = plan.kind === 'join' && (plan.type === 'semi' || plan.type === 'anti') ? inputs.slice(0, 1) : inputs;
    return { visits: shown.map(input => [input, null]), build: sides => build(plan, sides) };
  });
}
