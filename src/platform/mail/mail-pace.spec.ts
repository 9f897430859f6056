import { MailPace } from './mail-pace.js';

const at = (seconds) => new Date(Date.UTC(2027, 0, 1) + seconds * 1_000);
const waits = (pace, seconds) => [1, 2, 3].map(() => pace.reserve(at(seconds)));

test('mail is not paced until the server complains, and less so as time passes', () => {
  const pace = new MailPace();
  expect(waits(pace, 0)).toEqual([0, 0, 0]);
  for (const seconds of [0, 0, 1]) pace.slowDown(at(seconds));
  expect([pace.pauseLeft(at(5)), waits(pace, 15)]).toEqual([10_000, [0, 100, 200]]);
  pace.slowDown(at(15));
  expect([waits(pace, 30), waits(pace, 150), waits(pace, 3_600)]).toEqual([
    [0, 200, 400],
    [0, 100, 200],
    [0, 0, 0],
  ]);
});
