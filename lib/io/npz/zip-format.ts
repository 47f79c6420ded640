// The constants of the ZIP format, as PKWARE's APPNOTE defines them.

export const LOCAL_HEADER = 0x04034b50;
export const DATA_DESCRIPTOR = 0x08074b50;
export const DIRECTORY_ENTRY = 0x02014b50;
export const DIRECTORY_END_64 = 0x06064b50;
export const LOCATOR_64 = 0x07064b50;
export const DIRECTORY_END = 0x06054b50;

export const STORED = 0;
export const DEFLATED = 8;

/** The id of the extra field that holds 64-bit sizes and offsets. */
export const ZIP64_FIELD = 1;

/** In a 32-bit field: the value is in the ZIP64 field. */
export const SEE_ZIP64 = 0xffffffff;

export interface Member {
  readonly name: string;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly size: number;
  readonly storedSize: number;
  /** Of its local header. */
  readonly offset: number;
}
