interface Waiter {
  weight: number;
  admit: () => void;
}

interface Share {
  held: number;
  waiting: Set<Waiter>;
}

/**
 * Shares a capacity between teams. What becomes free goes to the waiting team that holds the least, and among equals to
 * the one whose turn was longest ago. So a team with a long queue cannot keep another waiting behind it.
 */
export class FairSemaphore {
  /** In the order of their last turns. */
  private readonly shares = new Map<string, Share>();
  private held = 0;

  /** A team that holds nothing is not bound by `teamCapacity`, so that one large request can still run. */
  constructor(
    private readonly capacity: number,
    private readonly teamCapacity: number,
  ) {}

  get waitingCount(): number {
    return [...this.shares.values()].reduce((sum, { waiting }) => sum + waiting.size, 0);
  }

  /** `signal` ends only the wait. */
  async hold<Result>(
    teamId: string,
    work: () => Promise<Result>,
    { weight: wanted = 1, signal }: { weight?: number; signal?: AbortSignal } = {},
  ): Promise<Result> {
    signal?.throwIfAborted();
    const weight = Math.min(wanted, this.capacity);
    const share = this.shares.get(teamId) ?? { held: 0, waiting: new Set<Waiter>() };
    this.shares.set(teamId, share);
    try {
      await this.waitForTurn(share, weight, signal);
      try {
        return await work();
      } finally {
        this.held -= weight;
        share.held -= weight;
        this.shares.delete(teamId);
        this.shares.set(teamId, share);
      }
    } finally {
      if (share.held === 0 && share.waiting.size === 0 && this.shares.get(teamId) === share)
        this.shares.delete(teamId);
      this.admitWaiters();
    }
  }

  private waitForTurn(share: Share, weight: number, signal?: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const giveUp = () => {
        share.waiting.delete(waiter);
        reject(signal?.reason as Error);
      };
      const admit = () => {
        signal?.removeEventListener('abort', giveUp);
        resolve();
      };
      const waiter = { weight, admit };
      signal?.addEventListener('abort', giveUp);
      share.waiting.add(waiter);
      this.admitWaiters();
    });
  }

  private admitWaiters(): void {
    for (let next = this.nextInTurn(); next; next = this.nextInTurn()) {
      const { share, waiter } = next;
      // Smaller requests do not overtake, or a large one might never fit.
      if (this.held + waiter.weight > this.capacity) return;
      this.held += waiter.weight;
      share.held += waiter.weight;
      share.waiting.delete(waiter);
      waiter.admit();
    }
  }

  private nextInTurn(): { share: Share; waiter: Waiter } | undefined {
    let next: { share: Share; waiter: Waiter } | undefined;
    for (const share of this.shares.values()) {
      const [waiter] = share.waiting;
      if (!waiter || (share.held > 0 && share.held + waiter.weight > this.teamCapacity)) continue;
      if (!next || share.held < next.share.held) next = { share, waiter };
    }
    return next;
  }
}
