import type { Value } from '../values/value.js';
import type { Vector } from './table.js';
import { take } from './take.js';
import { valueVector } from './vector.js';

// Writing to scattered places is several times faster than reading from them, since the processor need not wait.
// So a reordering of all the rows is done by sending each row to its place.

function scatterInt32(data: Int32Array, places: Int32Array): Int32Array {
  const moved = new Int32Array(places.length);
  for (let i = 0; i < (places.length & 3); i++) moved[places[i]] = data[i];
  for (let i = places.length & 3; i < places.length; i += 4) {
    moved[places[i]] = data[i];
    moved[places[i + 1]] = data[i + 1];
    moved[places[i + 2]] = data[i + 2];
    moved[places[i + 3]] = data[i + 3];
  }
  return moved;
}

function scatterFloat64(data: Float64Array, places: Int32Array): Float64Array {
  const moved = new Float64Array(places.length);
  for (let i = 0; i < (places.length & 3); i++) moved[places[i]] = data[i];
  for (let i = places.length & 3; i < places.length; i += 4) {
    moved[places[i]] = data[i];
    moved[places[i + 1]] = data[i + 1];
    moved[places[i + 2]] = data[i + 2];
    moved[places[i + 3]] = data[i + 3];
  }
  return moved;
}

function scatterBytes(data: Uint8Array, places: Int32Array): Uint8Array {
  const moved = new Uint8Array(places.length);
  for (let i = 0; i < places.length; i++) moved[places[i]] = data[i];
  return moved;
}

/** The vector with each row `i` moved to `places[i]`. */
export function scatter(vector: Vector, places: Int32Array): Vector {
  if (vector.layout === 'values') {
    const moved = new Array<Value>(places.length);
    for (let i = 0; i < places.length; i++) moved[places[i]] = vector.data[i];
    return valueVector(moved);
  }
  if (vector.layout === 'wide') return take(vector, placesIn(places));
  const nulls = vector.nulls && scatterBytes(vector.nulls, places);
  if (vector.layout === 'boolean') return { layout: 'boolean', data: scatterBytes(vector.data, places), nulls };
  if (vector.layout === 'float64')
    return { layout: 'float64', data: scatterFloat64(vector.data as Float64Array, places), nulls };
  return { ...vector, data: scatterInt32(vector.data as Int32Array, places), nulls };
}

/** Turns an order of all the rows into each row's place in it, or back. */
export function placesIn(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) places[order[i]] = i;
  return places;
}
