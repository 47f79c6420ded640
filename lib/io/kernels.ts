// The signatures of the addon's operations on text files.
import type { Buffers, IndexArray, ValuesArgs } from '../core/kernels';

/** The arrays that a parser fills, and whether a whole number that a double rounds is unfit. */
export type RoomArgs = [keepDigits: boolean, row: IndexArray, col: IndexArray, ...ValuesArgs];

/** See `Parsed` in cpp/include/nonzero/io/runs.hpp. */
export type Parsed<More extends string = never> = Record<
  'entries' | 'lines' | 'unfitLine' | More,
  number
>;

export type TextsArgs = [bytes: Uint8Array, bounds: Int32Array];
export type LabelArgs = [slots: Int32Array, pool: Uint8Array, count: number, used: number];
export type MarkHint = 'point' | 'comma' | 'unsurePoint' | 'unsureComma';
export type Axis = 'row' | 'col';

export type ParsedTable = Parsed<
  'bytes' | 'rows' | 'cols' | `${MarkHint}Line` | `${Axis}${'Count' | 'Used'}`
> &
  Record<`${MarkHint}Text`, string> &
  Partial<Buffers<`${Axis}${'Slots' | 'Pool'}`>>;

/** The length of the text. If that is more than the room, nothing was stored. */
export interface Printed {
  length: number;
}

type BlockArgs = [text: Uint8Array, firstLine: number];
type DialectArgs = [delimiter: string, commentMarks: string];

declare module '../core/kernels' {
  interface Kernels {
    parseMatrixMarket(
      ...args: [
        ...BlockArgs,
        rows: number,
        cols: number,
        symmetry: number,
        indexFields: number,
        valueFields: number,
        listed: number,
        declared: number,
        ...RoomArgs,
      ]
    ): Parsed<'listed' | 'surplusLine'>;
    mirror(...args: [...CooArgs, symmetry: number]): CooResult;
    csrMirror(...args: [...CsrArgs, symmetry: number]): CsrResult;
    screenSymmetry(
      rows: number,
      cols: number,
      row: IndexArray,
      col: IndexArray,
    ): { possible: number };
    findSymmetries(
      ...args: [...CooArgs, ...CooArgs, signedZeros: boolean]
    ): Record<'found' | 'diagonal', number>;

    sampleTable(
      ...args: [text: Uint8Array, ...DialectArgs, most: number, mostCells: number]
    ): Buffers<'cells' | 'layout'>;
    parseTriplets(
      ...args: [
        ...BlockArgs,
        ...DialectArgs,
        columnCount: number,
        ...columns: number[],
        leastCells: number,
        mostCells: number,
        rows: number,
        cols: number,
        decimalMark: string,
        labelled: boolean,
        doubtComments: boolean,
        ...LabelArgs,
        ...LabelArgs,
        ...RoomArgs,
      ]
    ): ParsedTable;
    parseSvmlight(
      ...args: [
        ...BlockArgs,
        leastIndex: number,
        indexBound: number,
        multilabel: boolean,
        samples: Float64Array,
        labels: Float64Array,
        ...RoomArgs,
      ]
    ): Parsed<'extent' | 'zeroLine' | 'samples' | 'labels'>;
    countFromZero(indices: IndexArray): undefined;
    parseFixedValues(
      ...args: [
        ...BlockArgs,
        perLine: number,
        width: number,
        decimals: number,
        scale: number,
        wanted: number,
        keepDigits: boolean,
        ...ValuesArgs,
      ]
    ): Parsed<'bytes'>;
    parseFixedPositions(
      ...args: [
        ...BlockArgs,
        perLine: number,
        width: number,
        wanted: number,
        most: number,
        previous: number,
        room: IndexArray,
      ]
    ): Parsed<'bytes'>;

    printEntries(
      ...args: [
        ...CooArgs,
        indexFields: number,
        firstIndex: number,
        withValues: boolean,
        lowerTriangle: boolean,
        precision: number,
        separator: string,
        ...TextsArgs,
        ...TextsArgs,
        room: Uint8Array,
      ]
    ): Printed;
    printSamples(
      ...args: [
        ...CsrArgs,
        begin: number,
        end: number,
        ...TextsArgs,
        firstIndex: number,
        room: Uint8Array,
      ]
    ): Printed;
    printFields(
      ...args: [...ValuesArgs, perLine: number, width: number, offset: number, room: Uint8Array]
    ): Printed;
  }
}
