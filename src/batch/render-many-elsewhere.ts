// What stands for `renderMany` where there are no processes to start.
import { IdlError } from '../core/errors.js';
import type { RenderMany } from './many-options.js';

export const renderMany: RenderMany = () =>
  Promise.reject(new IdlError('UNSUPPORTED', 'renderMany works only in Node; in a page, call render in a worker'));
