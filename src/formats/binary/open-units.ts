import { compressingSink } from '../../compress/compressor.js';
import { MAX_BYTES_RULE, gunzipReader } from '../../compress/in-memory.js';
import { FLAG, type Flag, type Rules, checkOptions } from '../../core/options.js';
import { type Target, openSink } from '../../io/sink.js';
import type { Reader } from '../../io/reader.js';
import { type Source, openSource } from '../../io/source.js';
import { InputUnit, OutputUnit } from '../../io/units.js';

/** The options of `openw`. */
export interface OpenwOptions {
  /** The file is gzipped. */
  compress?: Flag;
}

/** The options of `openr`. */
export interface OpenrOptions extends OpenwOptions {
  /** The most that a gzipped file may hold; 2 GiB by default. */
  maxBytes?: number;
}

export const OPENR_RULES: Rules<OpenrOptions> = { compress: FLAG, maxBytes: MAX_BYTES_RULE };

export async function openInput(routine: string, source: Source, options: OpenrOptions): Promise<Reader> {
  const reader = await openSource(routine, source);
  return options.compress ? gunzipReader(reader, options.maxBytes) : reader;
}

/** OPENR: opens a unit for `readBinary`. */
export async function openr(source: Source, options: OpenrOptions = {}): Promise<InputUnit> {
  checkOptions('openr', options, OPENR_RULES);
  return new InputUnit(await openInput('openr', source, options));
}

/** OPENW: opens a unit for `writeu` and `writeJpeg`. */
export async function openw<Where extends Target>(
  target: Where,
  options: OpenwOptions = {},
): Promise<OutputUnit<Where>> {
  checkOptions('openw', options, { compress: FLAG });
  const sink = await openSink('openw', target);
  return new OutputUnit(options.compress ? compressingSink(sink, 'gzip') : sink);
}
