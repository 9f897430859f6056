import Sequencer from '@jest/test-sequencer';

/** These start real processes. Begun last, one of them would keep a core busy long after the other has finished. */
const SLOW = /\/test\/(?:cli|backup|conventions)\//;

/** Without timings from an earlier run, Jest orders the files by size alone. */
export default class extends Sequencer {
  sort(tests) {
    return super.sort(tests).sort((a, b) => Number(SLOW.test(b.path)) - Number(SLOW.test(a.path)));
  }
}
