export const isGlob = (path: string): boolean => /[*?[{]/.test(path);

/** Each way to choose among the alternatives in braces, which may hold slashes. */
export function withoutBraces(glob: string): string[] {
  const match = /\{([^{}]*)\}/.exec(glob);
  if (!match) return [glob];
  const [before, after] = [glob.slice(0, match.index), glob.slice(match.index + match[0].length)];
  return match[1].split(',').flatMap(choice => withoutBraces(before + choice + after));
}

/** Tests one name against a glob that has no slash. */
export function nameMatcher(glob: string): (name: string) => boolean {
  const sources = withoutBraces(glob).map(choice =>
    choice.replace(/\*+|\?|\[([!^]?)([^\]]+)\]|[^\w]/g, (found, not: string, set?: string) => {
      if (set) return `[${not && '^'}${set.replaceAll('\\', '\\\\')}]`;
      return found[0] === '*' ? '.*' : found === '?' ? '.' : `\\${found}`;
    }),
  );
  const pattern = new RegExp(`^(?:${sources.join('|')})$`, 's');
  return name => pattern.test(name);
}
