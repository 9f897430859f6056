import { readFiles } from '../../../../test/support/reading.js';

const privacyOf = async (name, text, options?) =>
  (await readFiles({ [name]: text }, options)).items.map((item) => item.private);

test.each([
  ['a key', 'a.csv', 'ID;Title\nENG-1;Lamp'],
  ['a column', 'a.csv', 'Summary,Issue Type\nLamp,Bug'],
  ["a card's column", 'a.csv', 'Card Name,Labels\nLamp,web'],
  ['a link', 'a.csv', 'Title,Address\nLamp,https://linear.app/acme/issue/ENG-1/lamp'],
  ['a link to its own host', 'a.json', '[{"title":"Lamp","web_url":"https://git.example/g/p/-/issues/1"}]'],
  ["the file's name", 'Jira (2).csv', 'Summary,Status\nLamp,Done'],
  ["Notion's id", `Plan ${'1a'.repeat(16)}_all (1).csv`, 'Name,Status\nLamp,Done'],
])('an export that has lost columns is known by %s', async (_, name, text) => {
  expect(await privacyOf(name, text)).toEqual([true]);
  expect(await privacyOf(name, text, { publish: true })).toEqual([false]);
});

test.each(['ignore', 'slug', 'tags'])(
  'a translated export is known with its key mapped to %s',
  async (field) => {
    const columns = { Yhteenveto: 'title', Avain: field };
    expect(await privacyOf('a.csv', 'Yhteenveto,Avain\nLamppu,PAY-1', { columns })).toEqual([true]);
  },
);

test.each([
  'Summary,Security Level\nLamp,\nShade,Staff',
  'Title,Sicherheitsstufe\nLamp,\nShade,Intern',
  'Card Name,Archived\nLamp,false\nShade,true',
])('%j keeps its marks when it is published', async (text) => {
  expect(await privacyOf('a.csv', text, { publish: true })).toEqual([false, true]);
});

test.each([
  ['plan.csv', 'ID,Title,Assignee,Tags\n1,Lamp,Ann,FY-27\n2,UTF-8,Bo,FY-28'],
  ['plan.csv', 'Title,Notes\nLamp,https://github.com/o/r/issues/1\nShade,\nBulb,'],
  ['nonlinear.csv', 'Title\nLamp'],
  ['jira-app-roadmap.csv', 'slug,title,status,sourceStatus,private\nlamp,Lamp,paused,,false'],
])("%s with %j is the team's own", async (name, text) => {
  expect(new Set(await privacyOf(name, text))).toEqual(new Set([false]));
});
