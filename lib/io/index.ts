export { mmread } from './matrix-market/read';
export type { Source } from './source';
