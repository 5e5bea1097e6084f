import { SparkError } from '../../errors/index.js';
import { fieldOf, type VariantNode } from './node.js';

/** Keys and indexes. */
export type VariantPath = readonly (string | number)[];

const STEP = /\[(\d{1,9})\]|\.([^.[]+)|\['([^']*)'\]|\["([^"]*)"\]/y;

export function parseVariantPath(text: string): VariantPath {
  const steps: (string | number)[] = [];
  for (STEP.lastIndex = 1; STEP.lastIndex < text.length || text[0] !== '$'; ) {
    const match = text[0] === '$' && STEP.exec(text);
    if (!match)
      throw new SparkError('INVALID_VARIANT_GET_PATH', `'${text}' is not a path such as $.name[0]['other name'].`);
    steps.push(match[2] ?? match[3] ?? match[4] ?? Number(match[1]));
  }
  return steps;
}

/** The part of a variant at a path, if it has one. */
export function nodeAtPath(root: VariantNode, path: VariantPath): VariantNode | undefined {
  let node: VariantNode | undefined = root;
  for (const step of path) {
    if (typeof step === 'string') node = node?.kind === 'object' ? fieldOf(node, step) : undefined;
    else node = node?.kind === 'array' && step < node.size ? node.at(step) : undefined;
  }
  return node;
}
