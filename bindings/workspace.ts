import { IdlError, invalid } from '../src/core/errors.js';
import { COUNT, check } from '../src/core/options.js';
import { type ArrayOfType, type RealType, isRealType, sizeOf } from '../src/core/types.js';
import { Arena, heapArray, heapBytes } from './memory.js';

/** Arrays inside the kernels' memory, which routines use in place. */
export interface Workspace extends Disposable {
  /** A zeroed array that lasts until `dispose`. */
  array<Type extends RealType>(type: Type, length: number): ArrayOfType[Type];
  /** Frees every array of this workspace. Their contents are then arbitrary. */
  dispose(): void;
}

/**
 * Opens a workspace, for work that cannot afford a copy into and out of the kernels' memory.
 *
 * @example
 * ```ts
 * const ws = workspace();
 * const [values, out] = [ws.array('float32', 1000), ws.array('uint8', 1000)];
 * bytscl(values, { min: 0, max: 1, out });
 * ws.dispose();
 * ```
 */
export function workspace(): Workspace {
  const arena = new Arena();
  let isDisposed = false;
  const dispose = (): void => {
    isDisposed = true;
    arena.dispose();
  };
  return {
    array(type, length) {
      if (isDisposed) throw new IdlError('CLOSED', 'workspace: it has been disposed');
      if (!isRealType(type)) throw invalid('workspace', 'the type', "a real type such as 'float32' or 'uint8'", type);
      check('workspace', 'the length', length, COUNT);
      const address = arena.allocate(length * sizeOf(type));
      heapBytes(address, length * sizeOf(type)).fill(0);
      return heapArray(type, address, length);
    },
    dispose,
    [Symbol.dispose]: dispose,
  };
}
