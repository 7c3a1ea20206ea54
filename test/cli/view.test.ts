import { request } from 'node:http';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { idlkit, scratch } from '../support/helpers.js';
import { endStarted, startIdlkit, until } from '../support/processes.js';

const path = scratch();
let [viewer, address, file] = [];

/** The target goes as it is written. */
const ask = (target, headers = {}, method = 'GET') =>
  new Promise((resolve, reject) => {
    request({ host: '127.0.0.1', port: address.port, path: target, headers, method }, async (response) => {
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') });
    })
      .on('error', reject)
      .end();
  });

beforeAll(async () => {
  path('secret.nc', 'secret');
  viewer = startIdlkit('view', path('a <b>#.nc', '0123456789'));
  await until(() => viewer.out.includes('\n'));
  address = new URL(viewer.out.split('\n')[0]);
  file = `/${JSON.parse((await ask('/files.json')).text)[0].url}`;
});
afterAll(endStarted);

test('its first line is the address of the page, on loopback', async () => {
  expect(viewer.out).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\n$/);
  expect(await ask('/')).toMatchObject({ status: 200, text: expect.stringContaining('<title>idlkit viewer') });
  expect((await ask('/worker.js')).headers['content-type']).toBe('text/javascript');
});

test.each([
  [undefined, 200, '0123456789', undefined],
  ['bytes=2-4', 206, '234', 'bytes 2-4/10'],
  ['bytes=7-', 206, '789', 'bytes 7-9/10'],
  ['bytes=8-99', 206, '89', 'bytes 8-9/10'],
  ['bytes=-2', 206, '89', 'bytes 8-9/10'],
  ['bytes=10-', 416, '', 'bytes */10'],
  ['bytes=0-1,4-5', 200, '0123456789', undefined],
])('a named file, with the range %s', async (range, ...expected) => {
  const { status, text, headers } = await ask(file, range && { range });
  expect([status, text, headers['content-range'], headers['access-control-allow-origin']]).toEqual([
    ...expected,
    undefined,
  ]);
});

test('nothing else is served, to no other host, and nothing is written', async () => {
  const others = [
    path('secret.nc'),
    '/files/0/secret.nc',
    `${file}/../secret.nc`,
    '/../../package.json',
    '/%2e%2e/node/cli.js',
    '/files/1/x',
    '/%',
  ];
  for (const target of others) expect((await ask(target)).status, target).toBe(404);
  for (const host of [
    'example.org',
    `example.org:${address.port}`,
    `127.0.0.1.example.org:${address.port}`,
    '127.0.0.1:1',
  ])
    for (const target of ['/', file, '/files.json']) expect((await ask(target, { host })).status, host).toBe(403);
  expect([
    (await ask(file, { host: `localhost:${address.port}` })).status,
    (await ask(file, {}, 'PUT')).status,
  ]).toEqual([200, 405]);
});

test('a file that is not there, or a port that is taken, is said at once', () => {
  expect(idlkit('view', path('gone.nc'))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/gone\.nc: cannot read/),
  });
  expect(idlkit('view', '--port', address.port)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/it is in use; --port picks another/),
  });
});
