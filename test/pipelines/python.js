const STRING = /('(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")/;

/** Gives PySpark the names of Spark's Java API, JavaScript's constants, and the helpers of as-frames.js. */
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
from pyspark.sql import DataFrameStatFunctions, Observation
DataFrame.joinWith = lambda self, other, on, how: DataFrame(self._jdf.joinWith(other._jdf, on._jc, how).toDF(), spark)
class Sketch:
    def __init__(self, made):
        self.made = made
    def __getattr__(self, name):
        return getattr(self.made, name)
    def toByteArray(self):
        out = spark._jvm.java.io.ByteArrayOutputStream()
        self.made.writeTo(out)
        return out.toByteArray()
for name in ['bloomFilter', 'countMinSketch']:
    setattr(DataFrameStatFunctions, name, lambda self, *args, name=name: Sketch(getattr(self.df._jdf.stat(), name)(*args)))
alias = Column.alias
Column.alias = lambda self, *names: alias(self, names[0], metadata=names[1]) if isinstance(names[-1], dict) else alias(self, *names)
def valuesOf(spark, values):
    return spark.range(1).select([F.lit(value).cast('binary' if isinstance(value, (bytes, bytearray)) else 'string').alias('v') for value in values])
def metadataOf(frame):
    import json
    return valuesOf(spark, [json.dumps(field.metadata, separators=(',', ':')) for field in frame.schema.fields])
def observed(frame, metrics):
    observation = Observation()
    frame.observe(observation, *metrics).collect()
    return valuesOf(spark, observation.get.values())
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
