// An answer is recorded as a frame, so these make one of other results. python.js has the same for PySpark.
import { functions as F, Observation } from 'flintframe';

export const valuesOf = (spark, values) =>
  spark.range(1).select(
    values.map(value =>
      F.lit(value)
        .cast(value instanceof Uint8Array ? 'binary' : 'string')
        .as('v'),
    ),
  );

export const metadataOf = frame =>
  valuesOf(
    frame.sparkSession,
    frame.schema.fields.map(field => JSON.stringify(field.metadata ?? {})),
  );

export function observed(frame, metrics) {
  const observation = new Observation();
  frame.observe(observation, ...metrics).collect();
  return valuesOf(frame.sparkSession, Object.values(observation.get));
}
