import { readFormat } from '../../formats';
import { KINDS } from '../../io/recognise';
import { printableText } from '../../show/caption';
import { checkedFlags, type Command } from '../command';
import { FORMATS, kindToWrite, load, READ_FLAGS } from '../files';

export const convert: Command = {
  summary: 'Write a matrix in another file format',
  operands: ['IN', 'OUT'],
  flags: {
    to: { value: 'KIND', help: `${KINDS.join(', ')}; by default told from the name` },
    format: { value: 'FORMAT', help: 'npz: the sparse format to store, such as csr' },
    uncompressed: { help: 'npz: faster, and can be mapped' },
    ...READ_FLAGS,
  },
  async run(call) {
    const [input, output] = call.operands;
    const to = kindToWrite(output, call);
    const named = call.flags.format;
    const format = named === undefined ? undefined : checkedFlags(() => readFormat(named));
    const loaded = await load(input, call);
    const matrix = format === undefined ? loaded.matrix : loaded.matrix.asFormat(format);
    await FORMATS[to].write(output, { ...loaded, matrix }, call.watch(`writing ${output}`), call);

    const notes = [
      loaded.labels && to !== 'svmlight' && 'The labels were left out',
      !loaded.labels && to === 'svmlight' && 'Every label is 0',
      loaded.rowIds &&
        to !== 'triplets' &&
        'The ids were numbered as they first appear, and left out',
    ].filter((note) => typeof note === 'string');
    const { shape, dtype, nnz } = matrix;
    const done = `Wrote ${printableText(output)}: ${FORMATS[to].title}, ${shape.join(' x ')}, ${nnz} stored`;
    return {
      text: [done, ...notes].join('. '),
      json: { input, output, from: loaded.kind, to, shape, dtype, nnz, notes },
      written: output,
    };
  },
};
