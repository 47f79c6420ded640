// The signatures of the operations that only this module calls.
import type { Buffers } from '../core/kernels';

declare module '../core/kernels' {
  interface Kernels {
    csrTopK(...args: [...CsrArgs, k: number]): CsrResult;
    csrMatmulTopK(...args: [...CsrArgs, ...CsrArgs, k: number, threshold: number]): CsrResult;
    csrSampledMatmul(
      ...args: [...PatternArgs, ...ValuesArgs, yTransposed: ValuesArgs[1], inner: number]
    ): Buffers<'data'>;
    csrNormalize(...args: [...CsrArgs, norm: number]): Buffers<'data'>;
  }
}
