import { spawn } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { expandInputs } from '../batch/inputs.js';
import { isStream } from '../batch/sources.js';
import { integer } from '../core/options.js';
import { isWebAddress } from '../io/remote-source.js';
import { systemName } from '../node/file-names.js';
import { attempt } from '../node/system-errors.js';
import { serveViewer } from '../node/viewer-server.js';
import { type Command, UsageError, numberIn } from './command.js';
import { outliveReader, print, report } from './output.js';

/** Without a desktop, a browser would take over the terminal. */
function openBrowser(address: string): void {
  const { platform, env } = process;
  const opener =
    platform === 'darwin'
      ? 'open'
      : platform === 'win32'
        ? 'explorer'
        : (env['DISPLAY'] ?? env['WAYLAND_DISPLAY']) && 'xdg-open';
  if (opener)
    spawn(opener, [address], { stdio: 'ignore', detached: true })
      .on('error', () => undefined)
      .unref();
}

export const command: Command = {
  usage: 'view [FILE...]',
  flags: {
    port: { value: 'N', help: 'The port on 127.0.0.1; by default any that is free' },
    'no-open': { help: 'Only prints the address, and starts no browser' },
  },
  async run(call) {
    const [urls, port] = [call.operands.filter(isWebAddress), numberIn(call, 'port', integer(0, 65535)) ?? 0];
    if (urls.length > 0 && call.operands.length > 1) throw new UsageError('name one URL, or files');
    const inputs = urls.length > 0 ? [] : await expandInputs(call.operands, false);
    for (const { name, problem } of inputs) {
      if (problem) throw problem;
      if (isStream(name)) throw new UsageError(`the viewer reads a file in parts, so it cannot be a pipe: ${name}`);
      attempt(name, 'read', () => accessSync(systemName(name), constants.R_OK));
    }
    const address = await serveViewer(
      inputs.map(({ name }) => name),
      port,
    );
    const page = urls.length > 0 ? `${address}#file=${encodeURIComponent(urls[0])}` : address;
    outliveReader();
    await print(`${page}\n`);
    report('the viewer is at that address until Ctrl-C');
    if (process.stdout.isTTY && !('no-open' in call.flags)) openBrowser(page);
    return 0;
  },
};
