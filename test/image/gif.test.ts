import { existsSync, readFileSync } from 'node:fs';
import { loadct, openGif, readGif, writeGif } from 'idlkit';
import { describe, expect, test } from 'vitest';
import { expectSame, failure, imageOf, random, range, scratch } from '../support/helpers.js';
import { corpus, lacks, python } from '../support/needs.js';

const path = scratch();
const next = random(3);
const flat = (level) => imageOf('uint8', 4, 3, () => level);

const FIRST_FRAME = `
from PIL import Image, GifImagePlugin
import numpy as np
results = []
for name in sys.argv[1:]:
    image = Image.open(name)
    results.append({"pixels": np.array(image)[::-1].ravel().tolist(), "size": image.size, "palette": image.getpalette(),
        "info": {key: image.info.get(key) for key in ("loop", "duration", "transparency")}, "frames": image.n_frames})
print(json.dumps(results))`;

describe.skipIf(lacks('pillow'))('against Pillow', () => {
  test('it reads our pixels and colours, at every length round the changes of code size', async () => {
    const images = [
      ...[1, 2, ...range(8, 252), ...range(16, 762), ...range(30, 1790), ...range(90, 3880)].map((width) =>
        imageOf('uint8', width, 1, () => next() * 256),
      ),
      imageOf('uint8', 700, 500, () => 9),
      imageOf('uint8', 333, 401, (x, y) => (x + y) / 3 + next() * 3),
    ];
    const table = loadct('viridis');
    for (const [i, image] of images.entries()) await writeGif(path(`${i}.gif`), image, table);
    for (const [i, { pixels, size, palette }] of python(
      FIRST_FRAME,
      ...images.map((_, i) => path(`${i}.gif`)),
    ).entries()) {
      expect(size).toEqual(images[i].dims);
      expectSame(pixels, images[i].data);
      expect(palette.slice(0, 3)).toEqual([0x44, 0x01, 0x54]);
    }
  });

  test('MULTIPLE and CLOSE make an animation', async () => {
    const file = path('movie.gif');
    await writeGif(file, flat(1), {
      ...loadct('turbo'),
      multiple: true,
      delayTime: 25,
      repeatCount: 3,
      transparent: 2,
    });
    await writeGif(path('ignored.gif'), flat(5), { multiple: true });
    await expect(
      writeGif(
        file,
        imageOf('uint8', 2, 2, () => 0),
        { multiple: true },
      ),
    ).rejects.toEqual(failure('INVALID_ARGUMENT', /4 by 3/));
    await writeGif(file, null, { close: true });
    expect(python(FIRST_FRAME, file)[0]).toMatchObject({
      frames: 2,
      info: { loop: 3, duration: 250, transparency: 2 },
    });
    expect(existsSync(path('ignored.gif'))).toBe(false);
    expect(await writeGif(file, null, { close: true })).toBeUndefined();
  });

  test
    .skipIf(lacks('shared'))
    .each(['test.colors', 'interlaced', 'transparent', 'moon_impact', 'iss634', 'dispose_prev'])(
    'readGif reads %s as it does',
    async (name) => {
      const file = corpus(`images/${name}.gif`);
      const [{ pixels, size, frames, info, palette }] = python(FIRST_FRAME, file);
      const all = await readGif(file, { multiple: true });
      expect([all.length, all[0].screenSize, all[0].transparent ?? null]).toEqual([frames, size, info.transparency]);
      expectSame(all[0].image.data, pixels);
      expectSame(
        all[0].g,
        // Pillow drops a table that is the plain gray ramp.
        range(all[0].g.length).map((i) => (palette ? palette[3 * i + 1] : i)),
      );
    },
  );
});

test('writers are independent, and keep the order of calls that overlap', async () => {
  const [one, two] = [await openGif(null, { delayTime: 7 }), await openGif(null)];
  await Promise.all([one.write(flat(1)), two.write(flat(2)), one.write(flat(3), { delayTime: 9, disposalMethod: 1 })]);
  const frames = await readGif(await one.close(), { multiple: true });
  expect(frames.map(({ image, delayTime, disposalMethod }) => [image.data[0], delayTime, disposalMethod])).toEqual([
    [1, 7, 0],
    [3, 9, 1],
  ]);
  expect(await readGif(await two.close())).toMatchObject({ image: flat(2), r: Uint8Array.from(range(256)) });
});

test('wrong images and tables are refused, and nothing is written', async () => {
  const refused = (image, options, message) =>
    expect(writeGif(path('no.gif'), image, options)).rejects.toEqual(failure('INVALID_ARGUMENT', message));
  await refused(
    imageOf('float32', 2, 2, () => 256),
    {},
    /bytscl/,
  );
  await refused(new Uint8Array(4), {}, /\[width, height\]/);
  await refused(
    imageOf('uint8', 65536, 1, () => 0),
    {},
    /65535/,
  );
  await refused(flat(0), { r: [1] }, /all of r, g and b/);
  await expect((await openGif(path('no.gif'))).close()).rejects.toEqual(failure('INVALID_ARGUMENT', /one frame/));
  expect(existsSync(path('no.gif'))).toBe(false);
});

test('a cut or damaged GIF is an error, not zeros', async () => {
  await writeGif(
    path('whole.gif'),
    imageOf('uint8', 50, 50, () => next() * 256),
  );
  const whole = readFileSync(path('whole.gif'));
  await expect(readGif(whole.subarray(0, 2000))).rejects.toEqual(failure('TRUNCATED'));
  await expect(readGif(Buffer.from(whole).fill(255, 800, 820))).rejects.toEqual(failure('CORRUPT', /valid codes/));
  await expect(readGif(whole, { maxPixels: 100 })).rejects.toEqual(failure('LIMIT', /maxPixels/));
  await expect(readGif(whole.subarray(1))).rejects.toEqual(failure('UNKNOWN_FORMAT'));
});
