import { SparkError } from '../../../errors/index.js';
import { checkNesting } from '../../../errors/limits.js';
import { localName, type XmlNode } from '../parse.js';
import { AXES, type Axis, rootOf } from './axes.js';
import { FUNCTIONS } from './functions.js';
import { asBoolean, asNodes, asNumber, inDocumentOrder, OPERATORS, type XPath, type XPathValue } from './values.js';

const NAME = '[\\p{L}_][\\p{L}\\p{N}\\p{M}_.-]*';
const TOKEN = `"[^"]*"|'[^']*'|\\d+(?:\\.\\d*)?|\\.\\d+|${NAME}(?::(?:${NAME}|\\*))?|\\.\\.|//|::|[!<>]=|\\S`;
const NODE_KINDS = ['node', 'text', 'comment', 'processing-instruction'];

const isName = (token = ''): boolean => /^[\p{L}_]/u.test(token);

/** Compiles an expression of XPath 1.0 into a function of a document. */
export function compileXPath(text: string): (document: XmlNode) => XPathValue {
  const path = new XPathParser(text).whole();
  return node => path({ node, position: 1, size: 1 });
}

function filtered(nodes: XmlNode[], predicates: readonly XPath[]): XmlNode[] {
  const passing = (kept: XmlNode[], predicate: XPath): XmlNode[] =>
    kept.filter((node, index) => {
      const value = predicate({ node, position: index + 1, size: kept.length });
      return typeof value === 'number' ? value === index + 1 : asBoolean(value);
    });
  return predicates.reduce(passing, nodes);
}

class XPathParser {
  private readonly tokens: string[];
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {
    this.tokens = text.match(new RegExp(TOKEN, 'gu')) ?? [];
  }

  whole(): XPath {
    const path = this.expression();
    if (this.peek() !== undefined) throw this.invalid();
    return path;
  }

  private invalid(reason = `did not expect ${this.peek() ?? 'its end'}`): SparkError {
    return new SparkError('INVALID_XPATH', `Cannot read the XPath '${this.text}': ${reason}.`);
  }

  private peek(ahead = 0): string | undefined {
    return this.tokens[this.at + ahead];
  }

  private skip(token: string): boolean {
    return this.peek() === token && ++this.at > 0;
  }

  private expect(token: string): void {
    if (!this.skip(token)) throw this.invalid();
  }

  private expression(): XPath {
    checkNesting(++this.depth, 'The XPath');
    const path = this.binary(0);
    this.depth--;
    return path;
  }

  private binary(level: number): XPath {
    const operators = OPERATORS[level];
    if (!operators) return this.unary();
    const first = this.binary(level + 1);
    const rest: [(typeof operators)[string], XPath][] = [];
    while (Object.hasOwn(operators, this.peek() ?? ''))
      rest.push([operators[this.tokens[this.at++]], this.binary(level + 1)]);
    return rest.length
      ? context => rest.reduce((left, [apply, right]) => apply(left, right(context)), first(context))
      : first;
  }

  private unary(): XPath {
    let sign: number | undefined;
    while (this.skip('-')) sign = -(sign ?? 1);
    const paths = [this.path()];
    while (this.skip('|')) paths.push(this.path());
    const union: XPath =
      paths.length > 1 ? context => inDocumentOrder(paths.flatMap(path => asNodes(path(context)))) : paths[0];
    return sign ? context => sign * asNumber(union(context)) : union;
  }

  private path(): XPath {
    const primary = this.primary();
    const isAbsolute = !primary && (this.peek() === '/' || this.peek() === '//');
    const predicates = primary ? this.predicates() : [];
    const steps = primary || isAbsolute ? [] : [this.step()];
    if (isAbsolute && this.peek() === '/' && !isName(this.peek(1)) && !/^[.@*]/.test(this.peek(1) ?? '')) this.at++;
    while (this.peek() === '/' || this.peek() === '//') {
      if (this.tokens[this.at++] === '//') steps.push(AXES.get('descendant-or-self')!);
      steps.push(this.step());
    }
    if (primary && predicates.length + steps.length === 0) return primary;
    return context => {
      const start = primary
        ? filtered(asNodes(primary(context)), predicates)
        : [isAbsolute ? rootOf(context.node) : context.node];
      return steps.reduce((nodes, step) => inDocumentOrder(nodes.flatMap(step)), start);
    };
  }

  private primary(): XPath | undefined {
    const token = this.peek() ?? '';
    if (/^(["'].|\.?\d)/s.test(token)) {
      const value = /^["']/.test(this.tokens[this.at++]) ? token.slice(1, -1) : Number(token);
      return () => value;
    }
    if (this.skip('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    return isName(token) && this.peek(1) === '(' && !NODE_KINDS.includes(token) ? this.call(token) : undefined;
  }

  private call(name: string): XPath {
    this.at += 2;
    const args: XPath[] = [];
    while (!this.skip(')')) {
      if (args.length) this.expect(',');
      args.push(this.expression());
    }
    if (!Object.hasOwn(FUNCTIONS, name)) throw this.invalid(`there is no function ${name}`);
    const [fewest, most, apply] = FUNCTIONS[name];
    if (args.length < fewest || args.length > most)
      throw this.invalid(`${name} does not take ${args.length} arguments`);
    return context => apply(args.length ? args.map(arg => arg(context)) : [[context.node]], context);
  }

  private step(): Axis {
    if (this.skip('.')) return AXES.get('self')!;
    if (this.skip('..')) return AXES.get('parent')!;
    const name = this.skip('@') ? 'attribute' : this.peek(1) === '::' ? this.tokens[this.at++] : 'child';
    this.skip('::');
    const axis = AXES.get(name);
    if (!axis) throw this.invalid(`there is no axis ${name}`);
    const test = this.nodeTest(name === 'attribute' || name === 'namespace' ? 'attribute' : 'element');
    const predicates = this.predicates();
    return node => filtered(axis(node).filter(test), predicates);
  }

  private nodeTest(principal: XmlNode['kind']): (node: XmlNode) => boolean {
    const name = this.peek()!;
    if (name !== '*' && !isName(name)) throw this.invalid();
    this.at++;
    // Spark's parser ignores namespaces, so a name matches whatever its prefix in the document.
    if (!NODE_KINDS.includes(name) || !this.skip('('))
      return node => node.kind === principal && (name === '*' || localName(node.name) === name);
    const target = /^["']/.test(this.peek() ?? '') ? this.tokens[this.at++].slice(1, -1) : undefined;
    this.expect(')');
    return node => name === 'node' || (node.kind === name && (target === undefined || node.name === target));
  }

  private predicates(): XPath[] {
    const predicates: XPath[] = [];
    while (this.skip('[')) {
      predicates.push(this.expression());
      this.expect(']');
    }
    return predicates;
  }
}
