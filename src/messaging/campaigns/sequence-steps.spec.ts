import { identifySteps } from './sequence-steps.js';

const stored = ['Welcome aboard', 'Try the lamsp', 'Ask us', 'Goodbye'].map((text, index) => ({
  id: 'ABCD'[index],
  text,
}));

test.each([
  [['Try the lamps', 'Ask us', 'Goodbye'], 'BCD'],
  [['Welcome on board', 'Ask us', 'Goodbye'], 'ACD'],
  [['Hello', 'Look around', 'Ask us', 'Goodbye'], 'ABCD'],
  [['Welcome aboard', 'A tip', 'Try the lamsp', 'Goodbye for now'], 'A+BD'],
  [['Goodbye', 'Ask us'], 'DC'],
])('without ids, the steps %j continue %s', (texts, expected) => {
  const steps = identifySteps(
    texts.map((text) => ({ text })),
    stored,
  );
  expect(steps.map(({ id }) => (id.length === 1 ? id : '+')).join('')).toBe(expected);
});
