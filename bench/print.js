export const rounded = value =>
  Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString('en', { maximumFractionDigits: 3 });

export const printRow = cells => console.log(`| ${cells.join(' | ')} |`);

export function printHead(title, cells) {
  console.log(`\n${title}\n`);
  printRow(cells);
  printRow(cells.map((_, place) => (place ? '---:' : '---')));
}

export const geometricMean = list => Math.exp(list.reduce((sum, ratio) => sum + Math.log(ratio), 0) / list.length);

/** Says that an answer is wrong, and has the benchmark fail. */
export function wrong(text) {
  process.exitCode = 1;
  return `${text} (ANOTHER ANSWER)`;
}
