import path from 'node:path';
import { runNow } from '../../core/procedure';
import { writing } from '../../io/target';
import { printableText } from '../../show/caption';
import { spy as spyText } from '../../show/spy';
import { spySvg } from '../../show/spy-svg';
import { integerFlag, type Command } from '../command';
import { load, READ_FLAGS } from '../files';

const textFile = writing([], (text: string) => (output) => output.write(text));

export const spy: Command = {
  summary: 'Draw the pattern of a matrix',
  operands: ['FILE'],
  flags: {
    svg: { value: 'OUT', help: 'write an image instead of text' },
    title: { value: 'TEXT', help: "by default the file's name" },
    width: { value: 'N', help: 'characters across, or pixels for an image' },
    ...READ_FLAGS,
  },
  async run(call) {
    const [file] = call.operands;
    const { svg, title = file === '-' ? '' : path.basename(file) } = call.flags;
    const width = integerFlag(call, 'width');
    const { matrix } = await load(file, call);
    const facts = { file, shape: matrix.shape, nnz: matrix.nnz };
    if (svg === undefined) {
      const across = width ?? Math.max(2, Math.min(64, (process.stdout.columns || 80) - 2));
      const picture = spyText(matrix, { title, width: across, height: Math.ceil(across / 2) });
      return { text: picture, json: { ...facts, picture } };
    }
    const image = spySvg(matrix, { title, size: width });
    runNow(textFile, [svg, image]);
    return { text: `Wrote ${printableText(svg)}`, json: { ...facts, svg }, written: svg };
  },
};
