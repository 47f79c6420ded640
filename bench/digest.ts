// A fingerprint of a result, to check that both sides computed the same thing.
import { DenseArray, isSparse, type DenseInput } from 'nonzero';

export interface Digest {
  shape: readonly number[];
  /** Of the values, each weighted by its position. */
  sum: number;
  /** The same of their magnitudes. */
  scale: number;
}

export function digest(result: unknown): Digest {
  let sum = 0;
  let scale = 0;
  const add = (value: number | bigint, place: number): void => {
    const term = Number(value) * (1 + (place % 11));
    sum += term;
    scale += Math.abs(term);
  };
  if (isSparse(result)) {
    const { coords, data, shape } = result.toCoo();
    for (let k = 0; k < data.length; k++) {
      let place = 0;
      for (let axis = 0; axis < coords.length; axis++)
        place += Number(coords[axis][k]) * (3 + 4 * axis);
      add(data[k], place);
    }
    return { shape, sum, scale };
  }
  const { data, shape } = DenseArray.from(
    typeof result === 'number' ? { data: [result], shape: [] } : (result as DenseInput),
  );
  for (let k = 0; k < data.length; k++) {
    let place = 0;
    for (
      let axis = shape.length - 1, rest = k;
      axis >= 0;
      rest = Math.floor(rest / shape[axis--])
    ) {
      place += (rest % shape[axis]) * (3 + 4 * axis);
    }
    add(data[k], place);
  }
  return { shape, sum, scale };
}

export function agree(ours: Digest, theirs: Digest, tolerance: number): boolean {
  const allowed = tolerance * theirs.scale;
  return (
    ours.shape.join() === theirs.shape.join() &&
    Math.abs(ours.sum - theirs.sum) <= allowed &&
    Math.abs(ours.scale - theirs.scale) <= allowed
  );
}
