import type { Chart, DataFrame } from 'flintframe';

export const KINDS = ['line', 'area', 'bar', 'barh', 'scatter', 'pie', 'hist', 'box', 'kde'] as const;

/** A chart's kind and its columns. An empty name is no column. */
export type Choice = { kind: string; x: string; y: string; color: string };

export type Result = DataFrame<Record<string, unknown>>;

/** A first guess from the columns' types: times make a line, and text makes bars. */
export function guess({ dtypes }: Result): Choice {
  const named = (pattern: RegExp): string[] => dtypes.filter(([, type]) => pattern.test(type)).map(([name]) => name);
  const [numbers, [time], texts] = [
    named(/^(\w*int$|double|float|decimal)/),
    named(/^(date|timestamp)/),
    named(/^(string|boolean)/),
  ];
  const y = numbers.at(-1) ?? '';
  if (time && y) return { kind: 'line', x: time, y, color: texts[0] ?? '' };
  if (texts.length > 0 || time) return { kind: 'bar', x: texts[0] ?? time, y, color: texts[1] ?? '' };
  return { kind: numbers.length > 1 ? 'scatter' : 'hist', x: numbers[0] ?? '', y, color: '' };
}

export function chartOf({ plot }: Result, choice: Choice): Chart {
  const kind = choice.kind as (typeof KINDS)[number];
  const [x, y, color] = [choice.x, choice.y, choice.color].map(name => name || undefined) as string[];
  if (kind === 'hist' || kind === 'kde') return plot[kind]({ x: y ?? x, color });
  if (kind === 'box') return plot.box({ x: color ?? x, y });
  return kind === 'pie' ? plot.pie({ x, y }) : plot[kind]({ x, y, color });
}
