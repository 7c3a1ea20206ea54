import { IdlError, invalid } from './errors.js';

/** The typed array that holds each real numeric type. */
export interface ArrayOfType {
  int8: Int8Array;
  uint8: Uint8Array;
  int16: Int16Array;
  uint16: Uint16Array;
  int32: Int32Array;
  uint32: Uint32Array;
  int64: BigInt64Array;
  uint64: BigUint64Array;
  float32: Float32Array;
  float64: Float64Array;
}

/** The name of a type of real numbers. */
export type RealType = keyof ArrayOfType;
/** The name of a type of numbers, real or complex. */
export type NumericType = RealType | 'complex64' | 'complex128';
export type FloatArray = Float32Array | Float64Array;
/** An array of numbers of any stored type. */
export type TypedArray = ArrayOfType[RealType];
/** The typed arrays whose elements are plain numbers. */
export type NumberArray = Exclude<TypedArray, BigInt64Array | BigUint64Array>;

/** An IDL type code (1 BYTE, 2 INT, 3 LONG, 4 FLOAT, 5 DOUBLE, 6 COMPLEX, 9 DCOMPLEX, 12 to 15), or a type's name. */
export type TypeSpecifier = number | NumericType;

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): TypedArray;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

const CLASSES: Record<RealType, TypedArrayClass> = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

// By name and not by `instanceof`, so that arrays from another realm (an iframe, a test runner's sandbox) work.
const TYPE_OF_TAG: Record<string, RealType | undefined> = {
  Int8Array: 'int8',
  Uint8Array: 'uint8',
  Uint8ClampedArray: 'uint8',
  Int16Array: 'int16',
  Uint16Array: 'uint16',
  Int32Array: 'int32',
  Uint32Array: 'uint32',
  BigInt64Array: 'int64',
  BigUint64Array: 'uint64',
  Float32Array: 'float32',
  Float64Array: 'float64',
};

const TYPE_OF_CODE: Record<number, NumericType | undefined> = {
  1: 'uint8',
  2: 'int16',
  3: 'int32',
  4: 'float32',
  5: 'float64',
  6: 'complex64',
  9: 'complex128',
  12: 'uint16',
  13: 'uint32',
  14: 'int64',
  15: 'uint64',
};

export function isRealType(value: unknown): value is RealType {
  return typeof value === 'string' && Object.hasOwn(CLASSES, value);
}

export function isComplexType(type: unknown): type is 'complex64' | 'complex128' {
  return type === 'complex64' || type === 'complex128';
}

export function isFloatType(type: string): type is 'float32' | 'float64' {
  return type === 'float32' || type === 'float64';
}

export function isTypedArray(value: unknown): value is TypedArray {
  return ArrayBuffer.isView(value) && TYPE_OF_TAG[(value as TypedArray)[Symbol.toStringTag]] !== undefined;
}

export function isBigArray(data: TypedArray): data is BigInt64Array | BigUint64Array {
  return typeOf(data).endsWith('int64');
}

export function typeOf(data: TypedArray): RealType {
  return TYPE_OF_TAG[data[Symbol.toStringTag]] as RealType;
}

/** The type of a complex number's parts; a real type itself. */
export function componentType(type: NumericType): RealType {
  if (!isComplexType(type)) return type;
  return type === 'complex64' ? 'float32' : 'float64';
}

/** The bytes in one value. */
export function sizeOf(type: NumericType): number {
  return CLASSES[componentType(type)].BYTES_PER_ELEMENT * (isComplexType(type) ? 2 : 1);
}

/** The type meant by the option `name`, given as an IDL type code or a name. */
export function resolveType(routine: string, name: string, specifier: unknown): NumericType {
  if (isRealType(specifier) || isComplexType(specifier)) return specifier;
  const type = typeof specifier === 'number' ? TYPE_OF_CODE[specifier] : undefined;
  if (type) return type;
  throw invalid(routine, name, "a numeric type code (1 to 6, 9, 12 to 15) or a name such as 'float32'", specifier);
}

/** A zeroed array. `context` names the routine or file, should the engine refuse the size. */
export function allocate<Type extends RealType>(context: string, type: Type, length: number): ArrayOfType[Type] {
  try {
    return new CLASSES[type](length) as ArrayOfType[Type];
  } catch (cause) {
    throw new IdlError('LIMIT', `${context}: ${length} values of ${type} do not fit in one array`, { cause });
  }
}

export function viewAs<Type extends RealType>(
  type: Type,
  buffer: ArrayBufferLike,
  byteOffset: number,
  length: number,
): ArrayOfType[Type] {
  return new CLASSES[type](buffer, byteOffset, length) as ArrayOfType[Type];
}

/** The same memory as bytes. */
export function bytesOf(data: ArrayBufferView): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

/** `value` as one element of `type`, converted as IDL does: integers are truncated, then wrap. */
export function scalarOfType(type: RealType, value: number | bigint): TypedArray {
  const holder = allocate('conversion', type, 1);
  if (!isBigArray(holder)) holder[0] = Number(value);
  else if (typeof value === 'bigint' || Number.isFinite(value)) {
    holder[0] = typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
  }
  return holder;
}
