import { readOptionalDType, type DType } from '../../core/dtypes';
import { readOptions } from '../../core/options';
import type { Coo } from '../../core/storage';
import { now, type Task } from '../../core/task';
import { wrap, type CooArray } from '../../formats';
import { narrowed } from '../../ops/index-width';
import { withSource, type Blocks, type Source } from '../source';
import { wholeLines } from '../text';
import { BodyReader } from './body';
import { HeaderReader } from './header';

function* read(blocks: Blocks, name: string, dtype: DType | undefined): Task<Coo> {
  const header = new HeaderReader(name);
  let body: BodyReader | undefined;
  for (let text of wholeLines(blocks, name)) {
    if (body === undefined) {
      const found = header.read(text);
      if (found === undefined) continue;
      body = new BodyReader(found[0], name, dtype, header.lines, blocks.size);
      text = found[1];
    }
    yield* body.read(text);
  }
  if (body === undefined) throw header.unfinished();
  return yield* narrowed(yield* body.finish());
}

/**
 * Reads a Matrix Market file, gzipped or not. The mirror entries of a symmetric file follow the stored
 * ones. Without `dtype` the values are float64 or complex128, or 64-bit integers where a double
 * would lose digits.
 */
export function mmread<D extends DType = DType>(
  source: Source,
  options?: { dtype?: D },
): CooArray<NoInfer<D>> {
  const dtype = readOptionalDType(readOptions(options, ['dtype']).dtype);
  return wrap(withSource(source, (blocks, name) => now(read(blocks, name, dtype))));
}
