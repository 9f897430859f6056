import { once } from 'node:events';
import { realpath, rm } from 'node:fs/promises';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { sha256 } from '../../hash.js';

export interface FolderLock {
  release(): Promise<void>;
}

const MAX_SOCKET_PATH_LENGTH = 100;

/**
 * Gives `null` while another process holds the folder. The lock is a listening socket and not a file with a
 * process id, because the system ends it with its process, even after SIGKILL, and it is never reused.
 */
export async function lockFolder(folder: string): Promise<FolderLock | null> {
  const address = socketAddress(await realpath(folder));
  if (await isListening(address)) return null;
  if (process.platform !== 'win32') await rm(address, { force: true });

  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(address), 'listening');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return null;
    throw error;
  }
  return { release: async () => void (await once(server.close(), 'close')) };
}

function socketAddress(folder: string): string {
  const name = `copper-${sha256(folder).slice(0, 24)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;
  const inFolder = join(folder, 'lock');
  return Buffer.byteLength(inFolder) <= MAX_SOCKET_PATH_LENGTH ? inFolder : `/tmp/${name}.lock`;
}

async function isListening(address: string): Promise<boolean> {
  const socket = connect(address);
  try {
    await once(socket, 'connect');
    return true;
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}
