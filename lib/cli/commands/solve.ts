import { later } from '../../core/task';
import { CooArray, DenseArray, type SparseArray } from '../../formats';
import { solveOnce } from '../../linalg/direct';
import { norm } from '../../linalg/norms';
import { orderOf } from '../../linalg/operands';
import { factLines, type Call, type Command } from '../command';
import { FORMATS, kindToWrite, load, READ_FLAGS } from '../files';

async function rightHandSide(A: SparseArray, call: Call): Promise<DenseArray> {
  const { rhs } = call.flags;
  const order = orderOf(A.shape);
  if (rhs === undefined) {
    return A.matmul({ data: new Float64Array(order).fill(1), shape: [order, 1] });
  }
  // The flags for reading describe the matrix, and this file may be of another kind.
  const { matrix } = await load(rhs, { ...call, flags: {} });
  return DenseArray.from(matrix.ndim === 1 ? matrix.reshape([-1, 1]) : matrix);
}

export const solve: Command = {
  summary: 'Solve A x = b for a square matrix',
  operands: ['FILE'],
  flags: {
    rhs: { value: 'FILE', help: 'b, in one or more columns; by default A times ones' },
    out: { value: 'FILE', help: 'where to write x' },
    to: { value: 'KIND', help: 'the kind of that file; by default told from its name' },
    ...READ_FLAGS,
  },
  async run(call) {
    const [file] = call.operands;
    const { out } = call.flags;
    const target = out === undefined ? undefined : { out, kind: kindToWrite(out, call) };
    const A = (await load(file, call)).matrix.toCsr();
    const b = await rightHandSide(A, call);

    const start = performance.now();
    const { x, method } = await later(solveOnce(A, b), call.watch('solving').signal);
    const milliseconds = performance.now() - start;

    const [matrix, given] = [CooArray.from(x as DenseArray), CooArray.from(b)];
    const residual = norm(CooArray.from(A.matmul(x as DenseArray)).subtract(given));
    const relativeResidual = residual === 0 ? 0 : residual / norm(given);
    if (target) {
      const options = call.watch(`writing ${target.out}`);
      await FORMATS[target.kind].write(target.out, { matrix }, options, call);
    }
    const rows = [
      ['matrix', `${A.shape.join(' x ')}, ${A.nnz} stored`],
      ['method', method],
      ['time', `${milliseconds.toFixed(1)} ms`],
      ['residual', `${residual.toExponential(2)} (${relativeResidual.toExponential(2)} of |b|)`],
      ...(target ? [['wrote', target.out]] : []),
    ];
    return {
      text: factLines(rows),
      json: { file, shape: A.shape, method, milliseconds, residual, relativeResidual, out },
      written: out,
    };
  },
};
