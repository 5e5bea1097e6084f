import { AnalysisError } from '../../errors/index.js';
import { newAttribute } from '../../plan/build.js';
import type { Attribute, GeneratorCall } from '../../plan/expr.js';
import { exprText } from '../../plan/expr-text.js';
import type { Plan } from '../../plan/plan.js';

/** The columns that a generator adds, under its own names or the given ones. */
export function generatorColumns(
  generator: GeneratorCall,
  names: readonly string[] = [],
  errorClass = 'UDTF_ALIAS_NUMBER_MISMATCH',
): Attribute[] {
  const { fields } = generator.type;
  if (names.length > 0 && names.length !== fields.length) {
    const message = `${exprText(generator)} makes ${fields.length} columns, and was given ${names.length} names.`;
    throw new AnalysisError(errorClass, message);
  }
  return fields.map(({ name, dataType, nullable }, i) =>
    newAttribute(names[i] ?? name, dataType, nullable || generator.outer),
  );
}

export function generate(child: Plan, generator: GeneratorCall, added: readonly Attribute[]): Plan {
  return { kind: 'generate', child, generator, added, output: [...child.output, ...added] };
}
