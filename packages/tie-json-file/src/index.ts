export * from '@perltie/tie-deep';
export { TieJsonFile, type TieJsonFileOptions } from './tie-json-file.js';
