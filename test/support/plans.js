/** What `explain` prints. */
export function planOf(frame, extended = false) {
  const { log } = console;
  const lines = [];
  console.log = text => lines.push(text);
  try {
    frame.explain(extended);
  } finally {
    console.log = log;
  }
  return lines.join('\n');
}
