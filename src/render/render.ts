// From a file to a picture, in five steps. Each has a folder here, and takes only the options that it uses.
import { type Sink, type Target, type Written, completeSink, openSink } from '../io/sink.js';
import { type Lease, renderCache } from './cache.js';
import { compose } from './compose.js';
import { ENCODERS } from './encode/encoders.js';
import { type Format, formatOf } from './encode/formats.js';
import type { Subject } from './field/field.js';
import { type Drawable, openSubject } from './field/open.js';
import { type RenderOptions, checkRenderCall } from './options.js';

/** Does all that can fail before the output is opened, and gives what writes it. */
async function prepare(
  subject: Subject,
  format: Format,
  options: RenderOptions,
  lease: Lease,
): Promise<(sink: Sink) => Promise<void>> {
  if (format === 'npy' || format === 'tiff') {
    const parts = await (await import('./values.js')).valueParts(subject, format, options, lease);
    return async (sink) => {
      for (const part of parts) await sink.write(part);
    };
  }
  const { page } = await compose(subject, options, lease);
  return (sink) => ENCODERS[format](sink, page, options);
}

export async function render<Where extends Target>(
  source: Drawable | readonly Drawable[],
  target: Where,
  options: RenderOptions = {},
): Promise<Written<Where>> {
  checkRenderCall(target, options);
  const format = formatOf(target, options);
  const { subject, inputs, close } = await openSubject(source, { ...options, format });
  const cache = options.cache ?? renderCache();
  let lease: Lease | undefined;
  try {
    lease = cache.lease(subject.frameCount > 1 || cache === options.cache);
    const write = await prepare(subject, format, options, lease);
    const kind = { title: format.toUpperCase(), pickedBy: options.format ? 'option' : 'name' } as const;
    const sink = await openSink('render', target, { inputs, format: kind, onWarning: options.onWarning });
    return (await completeSink(sink, () => write(sink))) as Written<Where>;
  } finally {
    lease?.dispose();
    if (cache !== options.cache) cache.dispose();
    await close();
  }
}
