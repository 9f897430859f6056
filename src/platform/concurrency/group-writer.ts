const MAX_GROUP = 500;

interface Waiting<Entry> {
  entry: Entry;
  resolve: () => void;
  reject: (error: unknown) => void;
}

/** Writes entries one group at a time. Those that arrive during a write make up the next group, so a busy writer commits less often. */
export class GroupWriter<Entry> {
  private readonly waiting: Array<Waiting<Entry>> = [];
  private isWriting = false;

  constructor(
    private readonly writeGroup: (entries: Entry[]) => Promise<void>,
    private readonly onIdle?: () => void,
  ) {}

  /** Settles when the entry's group has been written. */
  write(entry: Entry): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ entry, resolve, reject });
      if (!this.isWriting) void this.writeAll();
    });
  }

  private async writeAll(): Promise<void> {
    this.isWriting = true;
    while (this.waiting.length > 0) {
      const group = this.waiting.splice(0, MAX_GROUP);
      try {
        await this.writeGroup(group.map(({ entry }) => entry));
        for (const { resolve } of group) resolve();
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    this.isWriting = false;
    this.onIdle?.();
  }
}
