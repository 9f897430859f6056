import type { Row } from '../../platform/database/database.js';
import { retriesByItself } from '../channels/channel-kinds.js';
import type { SendFailure } from '../channels/send-failure.js';
import type { Attempt } from './delivery-preparer.js';

/** With no success at all, this many refused recipients point at the channel. */
const SEVERAL = 5;
/** While there are others to try, it takes this many in a row. */
const LONG_RUN = 30;
const LONG_RUN_AFTER_SUCCESS = 100;
/** The error code of a delivery that waits because its refusal was put down to the channel. */
export const CHANNEL_REFUSED = 'channel_refused';

/**
 * Tells a bad recipient from a bad setup, where the provider's words could mean either. It keeps such refusals back during a
 * channel's turn. A success shows that they were about their recipients, and they fail. If the channel is to blame,
 * they wait with all the others, so that mending it loses nothing.
 */
export class RefusalRun {
  /** A list can have a cluster of bad addresses. So after several refusals, recipients are picked from all over the queue. */
  picksAtRandom = false;
  /** The deliveries that it has kept back. They are still due, and must not be read again in this turn. */
  readonly deliveryIds: string[] = [];
  private hasSucceeded = false;
  /** Those refused since the last success, also in earlier turns. */
  private readonly refused: Set<string>;
  private undecided: Array<{ attempt: Attempt; failure: SendFailure }> = [];

  constructor(private readonly channel: Row.Channel) {
    this.refused = new Set(channel.refusedDeviceIds);
  }

  get deviceIds(): string[] {
    return [...this.refused];
  }

  get isLong(): boolean {
    return (
      this.undecided.length > 0 &&
      this.refused.size >= (this.hasSucceeded ? LONG_RUN_AFTER_SUCCESS : LONG_RUN)
    );
  }

  /** Gives the attempts whose result is now certain. */
  add(attempt: Attempt): Attempt[] {
    const { delivery, result } = attempt;
    if (result.type === 'sent') {
      this.hasSucceeded = true;
      this.refused.clear();
      return [...this.undecided.splice(0).map((each) => each.attempt), attempt];
    }
    if (result.type !== 'failed' || !result.failure.channelFault) return [attempt];
    // Without this, the same few recipients would stop the channel again each time that it is resumed.
    if (delivery.errorCode === CHANNEL_REFUSED && !this.isStillBlamed) return [attempt];
    this.undecided.push({ attempt, failure: result.failure });
    this.deliveryIds.push(delivery.id);
    this.refused.add(delivery.deviceId);
    this.picksAtRandom ||= this.refused.size >= SEVERAL;
    return [];
  }

  /** Gives the attempts that are left when the turn ends. */
  end(): Attempt[] {
    const isSuspect =
      this.refused.size >= SEVERAL ||
      this.undecided.some(
        ({ attempt, failure }) =>
          failure.channelFault === 'likely' || attempt.delivery.errorCode === CHANNEL_REFUSED,
      );
    const isChannelsFault = this.isLong || (isSuspect && !this.hasSucceeded);
    if (isChannelsFault) this.refused.clear();
    return this.undecided
      .splice(0)
      .map(({ attempt, failure }) =>
        isChannelsFault ? { ...attempt, result: { type: 'channelRefused', failure } } : attempt,
      );
  }

  /** A paused channel sends again only once the team has vouched for it. Any other has to prove itself. */
  private get isStillBlamed(): boolean {
    return retriesByItself(this.channel.kind) && this.channel.sendError !== null && !this.hasSucceeded;
  }
}
