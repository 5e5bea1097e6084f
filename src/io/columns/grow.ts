/** The array, or a copy of it with room for at least so many entries. */
export function withRoom<Data extends Uint8Array | Int32Array | Float64Array>(data: Data, length: number): Data {
  if (length <= data.length) return data;
  const larger = new (data.constructor as new (length: number) => Data)(Math.max(length, data.length * 2));
  larger.set(data);
  return larger;
}
