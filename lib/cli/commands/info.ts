import { factLines, type Command } from '../command';
import { FORMATS, load, READ_FLAGS } from '../files';

const COMMENT_LINES = 20;

export const info: Command = {
  summary: 'Check a matrix file and describe it',
  operands: ['FILE'],
  flags: READ_FLAGS,
  async run(call) {
    const [file] = call.operands;
    const { kind, matrix, header } = await load(file, call);
    const { format, shape, dtype, nnz, density, byteLength } = matrix;
    const { field, symmetry, comment } = header ?? {};
    const comments = comment ? comment.split('\n') : [];
    if (comments.length > COMMENT_LINES) comments.splice(COMMENT_LINES, Infinity, '...');
    const rows = [
      ['file', file],
      ['kind', [FORMATS[kind].title, field, symmetry].filter(Boolean).join(', ')],
      ['shape', shape.join(' x ')],
      ['stored', `${nnz} (${Number((100 * density).toPrecision(3))}% of the cells)`],
      ['dtype', dtype],
      ['memory', `${byteLength} bytes as ${format.toUpperCase()}`],
      ...comments.map((line, k) => [k === 0 ? 'comment' : '', line]),
    ];
    return {
      text: factLines(rows),
      json: {
        file,
        kind,
        format,
        shape,
        dtype,
        nnz,
        density,
        byteLength,
        field,
        symmetry,
        comment,
      },
    };
  },
};
