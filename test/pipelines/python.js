const STRING = /('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")/;

/** Gives PySpark the names of Spark's Java API, and JavaScript's constants. */
export const PRELUDE = `
from pyspark.sql.classic.column import Column
from pyspark.sql.classic.dataframe import DataFrame
true, false, null = True, False, None
def java(name):
    return lambda self, other: Column(getattr(self._jc, name)(getattr(other, '_jc', other)))
for name in 'plus minus multiply divide mod gt geq lt leq equalTo notEqual'.split():
    setattr(Column, name, java(name))
Column.and_, Column.or_, Column.startsWith, Column.endsWith = map(java, ['and', 'or', 'startsWith', 'endsWith'])
DataFrame.col = DataFrame.__getitem__
true`;

function translated(code) {
  return code
    .replace(/\s+/g, ' ')
    .replace(/ (?=\.\w)|(?<=[([]) |,? (?=[)\]])|,(?= })/g, '')
    .replace(/(\w+):/g, '"$1":')
    .replace(/(?:\(([\w, ]*)\)|(\w+)) =>/g, 'lambda $1$2:')
    .replace(/(\w+)\.length/g, 'len($1)')
    .replace(/\.as\(/g, '.alias(')
    .replace(/\.(and|or)\(/g, '.$1_(');
}

/** The same calls in PySpark, as an expression of `spark`. */
export function pythonOf(pipeline) {
  const parts = String(pipeline)
    .replace(/^[(\w)]+ =>\s*/, '')
    .split(STRING);
  return parts.map((part, index) => (index % 2 ? part : translated(part))).join('');
}
