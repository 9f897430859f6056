import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { lchown, mkdir, open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { OperatorError } from '../../operator-error.js';
import { installBinaries, useInstalledBinaries } from './binaries.js';

interface Account {
  uid: number;
  gid: number;
}

const SHARED_BINARIES = '/var/cache/copper';

/**
 * Runs Postgres programs on one folder. Postgres refuses to run as root, and another user cannot enter a
 * 0700 folder such as root's home. So root hands the folder over as an open descriptor, which skips the
 * folders above it. The data thus stays in the data folder, where volumes and backups expect it.
 */
export class PostgresShell {
  private constructor(
    private readonly folder: string,
    private readonly binaries: string,
    readonly majorVersion: string,
    private readonly account: Account | null,
  ) {}

  static async open(folder: string, binDir?: string): Promise<PostgresShell> {
    const account = process.getuid?.() === 0 ? unprivilegedAccount() : null;
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const binaries = binDir
      ? await useInstalledBinaries(binDir)
      : await installBinaries(account ? SHARED_BINARIES : join(folder, 'binaries'));
    const shell = new PostgresShell(folder, binaries.folder, binaries.majorVersion, account);
    if (account && (await stat(folder)).uid !== account.uid) {
      for (const entry of [...(await readdir(folder, { recursive: true })), '']) await shell.handOver(entry);
    }
    return shell;
  }

  /** The path by which the programs reach an entry of the folder. */
  path(entry: string): string {
    return join(this.account && process.platform === 'linux' ? '/proc/self/fd/3' : this.folder, entry);
  }

  async handOver(entry: string): Promise<void> {
    if (this.account) await lchown(join(this.folder, entry), this.account.uid, this.account.gid);
  }

  /** Returns `null` on success, and otherwise the program's error output. */
  async run(program: 'initdb' | 'pg_ctl', ...args: string[]): Promise<string | null> {
    const descriptor = this.account && (await open(this.folder, 'r'));
    try {
      const child = spawn(join(this.binaries, program), args, {
        ...this.account,
        cwd: this.binaries,
        // Postgres must not inherit Copper's secrets, nor an operator's PGPORT or PGDATA.
        env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' },
        // The child gets its own process group, so that Ctrl-C cannot stop it halfway.
        detached: process.platform !== 'win32',
        stdio: ['ignore', 'ignore', 'pipe', descriptor?.fd ?? 'ignore'],
      });
      let complaint = '';
      child.stderr?.on('data', (chunk: Buffer) => (complaint += chunk.toString()));
      const [exitCode] = (await once(child, 'exit')) as [number | null];
      child.stderr?.destroy();
      return exitCode === 0 ? null : complaint.trim();
    } finally {
      await descriptor?.close();
    }
  }
}

function unprivilegedAccount(): Account {
  for (const name of ['postgres', 'nobody']) {
    const id = (flag: string) =>
      Number(execFileSync('id', [flag, name], { encoding: 'utf8', stdio: 'pipe' }));
    try {
      return { uid: id('-u'), gid: id('-g') };
    } catch {
      continue;
    }
  }
  throw new OperatorError(
    'Postgres cannot run as root, and there is no user named postgres or nobody. Run Copper as another user.',
  );
}
